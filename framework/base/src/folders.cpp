#include <base/folders.hpp>
#include <cstdlib>

namespace kafbench::base {

void make_folder(const std::filesystem::path& folder) {
  std::error_code error;
  if (!folder.empty()) std::filesystem::create_directories(folder, error);
  if (error) throw std::system_error(error, "cannot make the folder " + folder.string());
}

std::string environment_variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::filesystem::path user_folder(const char* own_variable, const char* xdg_variable,
                                  const char* below_home) {
  using Path = std::filesystem::path;
  if (Path own = environment_variable(own_variable); !own.empty()) return own;
  if (const Path xdg = environment_variable(xdg_variable); !xdg.empty()) return xdg / "kafbench";
  const Path home = environment_variable("HOME");
  return home.empty() ? home : home / below_home / "kafbench";
}

}  // namespace kafbench::base
