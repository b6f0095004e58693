#pragma once

#include <results/named_values.hpp>

namespace kafbench::results {

/// Where a dataset's table came from, before any equations.
struct Origin {
  enum class Kind { file, catalogue, generator, python, equations };

  /// As the suite has them: name, file, sheet, generator or python, and a generator's settings.
  std::map<std::string, Value> keys;

  [[nodiscard]] Kind kind() const {
    if (keys.contains("generator")) return Kind::generator;
    if (keys.contains("python")) return Kind::python;
    if (keys.contains("file")) return Kind::file;  // with a name too, it is another edition
    return keys.contains("name") ? Kind::catalogue : Kind::equations;
  }
  [[nodiscard]] bool is_generator() const { return kind() == Kind::generator; }
  [[nodiscard]] bool is_python() const { return kind() == Kind::python; }

  /// Empty unless that key holds text.
  [[nodiscard]] std::string text(const std::string& key) const {
    const auto found = keys.find(key);
    const auto* held = found == keys.end() ? nullptr : std::get_if<std::string>(&found->second);
    return held != nullptr ? *held : "";
  }
};

}  // namespace kafbench::results
