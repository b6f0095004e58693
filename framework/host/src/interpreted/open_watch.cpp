#include "open_watch.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <base/folders.hpp>

namespace kafbench::host {

namespace fs = std::filesystem;

void OpenLog::add(char mark, std::string_view text) {
  const std::size_t size = size_;
  if (size + text.size() + 2 > text_.size()) return is_full_.store(true);
  text_.at(size) = mark;
  std::ranges::copy(text, text_.begin() + size + 1);
  size_ = size + text.size() + 2;
}

std::vector<std::string_view> OpenLog::entries(char mark) const {
  std::vector<std::string_view> found;
  for (std::size_t at = 0, size = size_; at < size;) {
    const std::string_view entry = &text_.at(at);
    if (entry[0] == mark) found.push_back(entry.substr(1));
    at += entry.size() + 1;
  }
  return found;
}

std::vector<fs::path> OpenLog::read_files() const {
  const std::vector<std::string_view> paths = entries('/');
  return {paths.begin(), paths.end()};
}

std::string OpenLog::blind_spot() const {
  if (is_full_) return "it opens too many files to follow";
  const std::vector<std::string_view> reasons = entries('!');
  return reasons.empty() ? "" : std::string(reasons[0]);
}

OpenWatch::OpenWatch(OpenLog& log, fs::path driver) : log_(log), driver_(std::move(driver)) {}

void OpenWatch::submit(const std::string& program) const {
  // A watched program cannot gain privileges, which a snap's launcher must.
  if (base::environment_variable("KAFBENCH_NO_WATCH").empty() && !program.starts_with("/snap/"))
    calls_.submit();
}

int OpenWatch::start() {
  const int listener = calls_.start();
  if (listener < 0) log_.add_blind_spot("kafbench cannot watch here which files it opens");
  return listener;
}

void OpenWatch::serve() {
  calls_.serve(
      [&](const os::WatchedCall& call) { std::visit([&](const auto& one) { see(one); }, call); });
}

void OpenWatch::see(const os::BlindCall& call) {
  if (seen_.insert(call.reason).second) log_.add_blind_spot(call.reason);
}

// The C library asks a local service for the names of users.
void OpenWatch::see(const os::Connection& call) {
  const auto has = [&](const char* part) { return call.address.find(part) != std::string::npos; };
  const bool is_for_names = has("/nscd/") || has("/systemd/") || has("/sss/");
  if (!installed_.empty() && !is_for_names) see(os::BlindCall{"it connects to a server"});
}

void OpenWatch::see(const os::FileOpening& call) {
  auto [process, path, flags] = call;
  if (installed_.empty() && path == "/dev/fd/3") {
    installed_ = os::system_folders(process);
    installed_.push_back(driver_ / "");
  }
  if (installed_.empty() || (flags & O_DIRECTORY) != 0) return;
  std::error_code ignored;
  if (is_installed(path.lexically_normal())) return;
  // A link may be turned to another file, so only the folders are resolved.
  path = weakly_canonical(path.parent_path(), ignored) / path.filename();
  if (is_installed(path)) return;

  const fs::file_status status = fs::status(path, ignored);
  const bool is_made = (flags & O_TRUNC) != 0 || ((flags & O_CREAT) != 0 && !exists(status));
  const bool is_only_written = (flags & O_ACCMODE) == O_WRONLY && !is_made;
  if (is_only_written || is_directory(status) || !seen_.insert(path).second || is_made) return;
  if (exists(status) && !is_regular_file(status))
    return log_.add_blind_spot(fmt::format("it reads {}, which is no regular file", path.string()));
  // A library is looked for in many places.
  if (exists(status) || path.filename().string().find(".so") == std::string::npos)
    log_.add_file(path.string());
}

bool OpenWatch::is_installed(const std::string& path) const {
  const auto has = [&](const char* part) { return path.find(part) != std::string::npos; };
  return has("/site-packages/") || has("/dist-packages/") || has("/__pycache__/") ||
         has("/matplotlib/fontlist-") ||
         (path.starts_with("/dev/") && !path.starts_with("/dev/shm/")) ||
         std::ranges::any_of(installed_,
                             [&](const std::string& one) { return path.starts_with(one); });
}

}  // namespace kafbench::host
