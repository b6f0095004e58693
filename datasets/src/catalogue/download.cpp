#include <curl/curl.h>
#include <fmt/format.h>

#include <array>
#include <base/checksum.hpp>
#include <cstdlib>
#include <datasets/download.hpp>
#include <datasets/table.hpp>
#include <memory>

namespace kafbench::datasets {
namespace {

// Far above any file of the catalogue.
constexpr std::size_t largest_download = std::size_t{256} << 20;

struct Transfer {
  std::string bytes;
  const DownloadProgress& on_progress;
};

std::size_t receive(char* data, std::size_t /*one*/, std::size_t count, void* context) noexcept {
  std::string& bytes = static_cast<Transfer*>(context)->bytes;
  if (bytes.size() + count > largest_download) return 0;
  bytes.append(data, count);
  return count;
}

int show_progress(void* context, curl_off_t total, curl_off_t done, curl_off_t /*to_send*/,
                  curl_off_t /*sent*/) {
  static_cast<Transfer*>(context)->on_progress(static_cast<std::size_t>(done),
                                               static_cast<std::size_t>(total));
  return 0;
}

}  // namespace

std::string download(const std::string& url, const std::string& checksum,
                     const DownloadProgress& on_progress) {
  const std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> curl(curl_easy_init(),
                                                                 curl_easy_cleanup);
  Transfer transfer{.on_progress = on_progress};
  std::array<char, CURL_ERROR_SIZE> error{};
  const auto set = [&](CURLoption option, auto value) {
    curl_easy_setopt(curl.get(), option, value);
  };
  set(CURLOPT_URL, url.c_str());
  set(CURLOPT_PROTOCOLS_STR, "http,https");
  set(CURLOPT_USERAGENT, "kafbench");
  set(CURLOPT_FOLLOWLOCATION, 1L);
  set(CURLOPT_MAXREDIRS, 10L);
  set(CURLOPT_FAILONERROR, 1L);
  set(CURLOPT_CONNECTTIMEOUT, 30L);
  set(CURLOPT_LOW_SPEED_LIMIT, 1L);
  set(CURLOPT_LOW_SPEED_TIME, 60L);
  set(CURLOPT_ERRORBUFFER, error.data());
  set(CURLOPT_WRITEFUNCTION, receive);
  set(CURLOPT_WRITEDATA, &transfer);
  set(CURLOPT_XFERINFOFUNCTION, show_progress);
  set(CURLOPT_XFERINFODATA, &transfer);
  set(CURLOPT_NOPROGRESS, 0L);
  // The curl program reads these variables, but its library does not. The last that is set wins.
  for (const auto& [variable, option] : {std::pair("SSL_CERT_DIR", CURLOPT_CAPATH),
                                         {"SSL_CERT_FILE", CURLOPT_CAINFO},
                                         {"CURL_CA_BUNDLE", CURLOPT_CAINFO}}) {
    const char* path = std::getenv(variable);
    if (path == nullptr || *path == 0) continue;
    set(option, path);
    set(option == CURLOPT_CAPATH ? CURLOPT_PROXY_CAPATH : CURLOPT_PROXY_CAINFO, path);
  }

  const CURLcode code = curl_easy_perform(curl.get());
  std::string cause;
  if (code != CURLE_OK) cause = error[0] != 0 ? error.data() : curl_easy_strerror(code);
  if (code == CURLE_WRITE_ERROR) cause = "it is larger than the limit of 256 MiB";
  if (cause.empty() && base::sha256(transfer.bytes) != checksum)
    cause = "what came has the wrong checksum, so it is not the published file";
  if (!cause.empty()) throw DataError(fmt::format("cannot download {}: {}", url, cause));
  return std::move(transfer.bytes);
}

}  // namespace kafbench::datasets
