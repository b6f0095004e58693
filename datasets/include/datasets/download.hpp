#pragma once

#include <functional>
#include <string>

namespace kafbench::datasets {

/// Bytes so far, and the total, or 0 if the server does not say.
using DownloadProgress = std::function<void(std::size_t done, std::size_t total)>;

/// The content at an HTTP or HTTPS address, if it has this SHA-256; otherwise a DataError. It
/// runs curl, or else Python, and so follows redirects, and the proxy variables of the environment.
std::string download(const std::string& url, const std::string& checksum,
                     const DownloadProgress& on_progress);

}  // namespace kafbench::datasets
