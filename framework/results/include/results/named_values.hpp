#pragma once

#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace kafbench::results {

/// A parameter's value, as a suite would write it.
using Value = std::variant<double, bool, std::string, std::vector<double>>;

/// Values by name. An algorithm's runs mostly have the same ones, so each keeps only those in which
/// it differs from another.
class NamedValues {
 public:
  using Map = std::map<std::string, Value>;

  NamedValues() = default;
  /// `like` changes only the memory that it takes.
  explicit NamedValues(Map values, const NamedValues& like = {});

  /// Null if there is none.
  [[nodiscard]] const Value* find(const std::string& name) const;
  [[nodiscard]] Map all() const;

  bool operator==(const NamedValues& other) const { return all() == other.all(); }

 private:
  std::shared_ptr<const Map> shared_;
  std::vector<std::pair<const Value*, Value>> own_;  // each in place of one of shared_
};

}  // namespace kafbench::results
