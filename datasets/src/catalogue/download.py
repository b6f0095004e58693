"""Does what download.cpp asks of curl, where there is none. Arguments: URL HEADERS_FILE"""

import os
import shutil
import ssl
import sys
import urllib.request
from pathlib import Path


def download(url: str, headers: Path) -> None:
    trust = ssl.create_default_context(cafile=os.environ.get("CURL_CA_BUNDLE") or None)
    # These and no others, so that no redirect leads to a file or to another protocol.
    opener = urllib.request.OpenerDirector()
    for handler in (
        urllib.request.ProxyHandler(),
        urllib.request.HTTPHandler(),
        urllib.request.HTTPSHandler(context=trust),
        urllib.request.HTTPRedirectHandler(),
        urllib.request.HTTPDefaultErrorHandler(),
        urllib.request.HTTPErrorProcessor(),
        urllib.request.UnknownHandler(),
    ):
        opener.add_handler(handler)
    request = urllib.request.Request(url, headers={"User-Agent": "kafbench"})
    with opener.open(request, timeout=60) as response:
        headers.write_bytes(response.headers.as_bytes())
        shutil.copyfileobj(response, sys.stdout.buffer)
        if response.length:
            raise OSError(f"the connection ended with {response.length} bytes still to come")


if __name__ == "__main__":
    try:
        download(sys.argv[1], Path(sys.argv[2]))
    except Exception as error:
        sys.exit(" ".join(str(error).split()))
