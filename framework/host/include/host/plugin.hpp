#pragma once

#include <filesystem>
#include <host/parameter.hpp>
#include <memory>
#include <stdexcept>

namespace kafbench::host {

/// A library that cannot be used as a plugin. The message names it and says why.
class LoadError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What would go wrong if these libraries were loaded, such as "it crashed…", or else nothing. It
/// finds out in a process of its own.
std::string fault_in_loading(const std::vector<std::filesystem::path>& libraries);

/// A loaded plugin, whose declarations have been checked. It must outlive its models.
class Plugin {
 public:
  /// Throws LoadError.
  explicit Plugin(const std::filesystem::path& library);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Its library, then those that it needs, whose code decides its results too.
  [[nodiscard]] std::vector<std::filesystem::path> code_files() const;
  /// Whether its file has been replaced since it was loaded.
  [[nodiscard]] bool is_stale() const;
  [[nodiscard]] std::string id() const { return table_->id; }
  [[nodiscard]] std::string version() const { return table_->version; }
  [[nodiscard]] std::string summary() const { return table_->summary; }
  [[nodiscard]] std::string citation() const;
  [[nodiscard]] bool accepts_missing() const;
  [[nodiscard]] bool ignores_inputs() const;
  [[nodiscard]] bool repeats_targets() const;
  [[nodiscard]] const Parameters& parameters() const { return parameters_; }
  [[nodiscard]] const kafbench_plugin& table() const { return *table_; }

  /// Each is null if the plugin does not offer it.
  struct Extensions {
    const kafbench_ext_dictionary* dictionary;
    const kafbench_ext_complexity* complexity;
    const kafbench_ext_memory* memory;
    const kafbench_ext_variance* variance;
    const kafbench_ext_geometry* geometry;
    const kafbench_ext_state* state;
    const kafbench_ext_baseline* baseline;
    const kafbench_ext_instruction_set* instruction_set;
  };
  [[nodiscard]] const Extensions& extensions() const { return extensions_; }

  /// The instruction sets that it can use here, best first, and the one in use. Both are empty for
  /// a plugin that makes no such choice.
  [[nodiscard]] std::vector<std::string> instruction_sets() const;
  [[nodiscard]] std::string instruction_set() const;

  /// Only while it has no model. Throws std::invalid_argument for a set that it cannot use.
  void pin_instruction_set(std::string_view name) const;

 private:
  std::filesystem::path path_;
  std::filesystem::file_time_type written_;
  void* library_ = nullptr;  // never unloaded
  const kafbench_plugin* table_ = nullptr;
  Parameters parameters_;
  Extensions extensions_{};
};

}  // namespace kafbench::host
