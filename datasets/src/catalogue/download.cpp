// A program of the system does the downloading. So it has the system's certificates, proxies and
// security updates, which a library that came with kafbench would never get.
#include <fmt/format.h>

#include <base/checksum.hpp>
#include <base/folders.hpp>
#include <base/names.hpp>
#include <base/program.hpp>
#include <cstdlib>
#include <datasets/download.hpp>
#include <datasets/files.hpp>
#include <datasets/table.hpp>
#include <iterator>
#include <os/files.hpp>
#include <sstream>

#include "datasets_embedded.hpp"

namespace kafbench::datasets {
namespace {

// Far above any file of the catalogue.
constexpr std::size_t largest_download = std::size_t{256} << 20;

// Either program prints the content, and writes the headers to this descriptor.
constexpr int headers_descriptor = 3;
constexpr const char* headers_file = "/dev/fd/3";

std::vector<std::string> curl_command(const std::string& url) {
  std::istringstream options(
      "curl --disable --silent --show-error --fail --globoff --location --max-redirs 10 "
      "--proto =http,https --user-agent kafbench --connect-timeout 30 --speed-limit 1 "
      "--speed-time 60");
  std::vector<std::string> words{std::istream_iterator<std::string>(options), {}};
  // Left to itself, curl may read only one of these. Of the two files, the later wins.
  for (const auto& [variable, option] :
       {std::pair<const char*, std::string>("SSL_CERT_DIR", "capath"),
        {"SSL_CERT_FILE", "cacert"},
        {"CURL_CA_BUNDLE", "cacert"}}) {
    if (const std::string path = base::environment_variable(variable); !path.empty())
      words.insert(words.end(), {"--" + option, path, "--proxy-" + option, path});
  }
  words.insert(words.end(), {"--dump-header", headers_file, "--url", url});
  return words;
}

std::vector<std::string> download_command(const std::string& url) {
  if (!base::find_program("curl").empty()) return curl_command(url);
  std::string python = base::environment_variable("KAFBENCH_PYTHON");
  if (std::filesystem::is_directory(python)) python += "/bin/python3";
  python = base::find_program(python.empty() ? "python3" : python);
  if (python.empty())
    throw std::runtime_error("that needs curl or python3, and neither is on the path");
  return {python, "-I", "-c", std::string(embedded::download_script()), url, headers_file};
}

// Of the last response, since a redirect has a length too. 0 if it gives none.
std::size_t declared_length(const std::string& headers) {
  const std::string lower = base::lower_case(headers);
  const std::string_view name = "content-length:";
  const std::size_t at = lower.rfind(name);
  if (at == std::string::npos || lower.find("\nhttp/", at) != std::string::npos) return 0;
  return std::strtoull(&lower[at + name.size()], nullptr, 10);
}

}  // namespace

std::string download(const std::string& url, const std::string& checksum,
                     const DownloadProgress& on_progress) try {
  const os::ScratchFile headers;
  const auto note_progress = [&](std::size_t bytes) {
    if (bytes > largest_download)
      throw std::runtime_error("it is larger than the limit of 256 MiB");
    const std::size_t total = declared_length(read_bytes(headers.path()));
    on_progress(bytes, bytes <= total ? total : 0);
  };
  base::Printed printed = base::run_program(
      {.words = download_command(url), .descriptors = {{headers_descriptor, headers.descriptor()}}},
      note_progress);
  if (!printed.succeeded)
    throw std::runtime_error(printed.errors.substr(0, printed.errors.find('\n')));
  note_progress(printed.output.size());
  if (base::sha256(printed.output) != checksum)
    throw std::runtime_error("what came has the wrong checksum, so it is not the published file");
  return std::move(printed.output);
} catch (const std::runtime_error& cause) {
  throw DataError(fmt::format("cannot download {}: {}", url, cause.what()));
}

}  // namespace kafbench::datasets
