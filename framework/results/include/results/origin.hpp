#pragma once

#include <results/named_values.hpp>

namespace kafbench::results {

/// Where a dataset's table came from, before any equations.
struct Origin {
  enum class Kind { file, catalogue, generator, function, equations };

  /// As the suite has them: name, file, sheet, generator, python or matlab, and a generator's
  /// settings. Files side by side are each under file.KEY. It may also have rows, test_file,
  /// test_rows and test_sha256, and under test_columns those that stand for others in the test
  /// file.
  std::map<std::string, Value> keys;

  [[nodiscard]] Kind kind() const {
    if (keys.contains("generator")) return Kind::generator;
    if (keys.contains("python") || keys.contains("matlab")) return Kind::function;
    if (!file_names("file").empty()) return Kind::file;  // with a name too, it is another edition
    return keys.contains("name") ? Kind::catalogue : Kind::equations;
  }
  [[nodiscard]] bool is_generator() const { return kind() == Kind::generator; }
  [[nodiscard]] bool is_function() const { return kind() == Kind::function; }

  /// Whether that key holds a path.
  [[nodiscard]] static bool is_path(const std::string& key) {
    const std::string head = key.substr(0, key.find('.'));
    return head == "file" || head == "test_file";
  }
  /// Those under "file" or "test_file", without their folders.
  [[nodiscard]] std::vector<std::string> file_names(const std::string& key) const {
    std::vector<std::string> names;
    for (const auto& named : keys) {
      if (named.first != key && !named.first.starts_with(key + '.')) continue;
      const std::string path = text(named.first);
      names.push_back(path.substr(path.rfind('/') + 1));
    }
    return names;
  }
  /// Such as "rows 400 to 499 of the same file". Empty without a test set of its own.
  [[nodiscard]] std::string test_set() const {
    std::string files;
    for (const std::string& name : file_names("test_file"))
      files += (files.empty() ? "" : " beside ") + name;
    const std::string rows = text("test_rows");
    if (!rows.empty()) files = "rows " + rows + " of " + (files.empty() ? "the same file" : files);
    const std::string swaps = text("test_columns");
    return swaps.empty() ? files : files + ", with " + swaps;
  }

  /// Empty unless that key holds text.
  [[nodiscard]] std::string text(const std::string& key) const {
    const auto found = keys.find(key);
    const auto* held = found == keys.end() ? nullptr : std::get_if<std::string>(&found->second);
    return held != nullptr ? *held : "";
  }
};

}  // namespace kafbench::results
