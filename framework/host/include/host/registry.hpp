#pragma once

#include <host/plugin.hpp>
#include <host/table_function.hpp>
#include <map>

namespace kafbench::host {

/// The plugins in some folders, and the interpreters for those that are named by their source.
class Registry {
 public:
  /// Loads every .so file directly inside them. Of two plugins with one id, the first is kept.
  explicit Registry(const std::vector<std::filesystem::path>& directories,
                    Interpreters interpreters = {});

  /// Null if there is none.
  [[nodiscard]] const Plugin* find(const std::string& id) const;
  [[nodiscard]] const std::map<std::string, std::shared_ptr<const Plugin>>& plugins() const {
    return plugins_;
  }
  [[nodiscard]] std::vector<std::string> ids() const;

  /// Opens interpreted code, which it does not keep, in the chosen interpreter. Throws LoadError.
  [[nodiscard]] std::unique_ptr<Plugin> open(Source source) const;
  /// The same for a function that makes a dataset.
  [[nodiscard]] std::unique_ptr<TableFunction> open_function(Source source) const;

  /// What was left out, and why.
  [[nodiscard]] const std::vector<std::string>& skipped() const { return skipped_; }

 private:
  void load(const std::filesystem::path& library);
  [[nodiscard]] Source announced(Source source) const;

  std::map<std::string, std::shared_ptr<const Plugin>> plugins_;
  Interpreters interpreters_;
  std::vector<std::string> skipped_;
};

/// `chosen`, then the folders in $KAFBENCH_PLUGINS, then that of the shipped plugins.
std::vector<std::filesystem::path> plugin_directories(std::vector<std::filesystem::path> chosen);

/// The folder above the one that holds this program.
std::filesystem::path installation_prefix();

/// Where the compiler, CMake and Python are, if kafbench was built from conda-forge. Or else empty.
std::filesystem::path conda_programs();
/// For a host that is not that program, such as the Python module. Call it before anything else.
void use_installation(const std::filesystem::path& prefix);

}  // namespace kafbench::host
