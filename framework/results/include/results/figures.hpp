#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace kafbench::results {

/// A few numbers by name. There is a set for each of up to a million runs, so it is no map.
class Figures {
 public:
  using Named = std::pair<std::string, double>;

  [[nodiscard]] std::optional<double> find(std::string_view name) const {
    const auto found = std::ranges::find(all_, name, &Named::first);
    return found == all_.end() ? std::nullopt : std::optional(found->second);
  }

  void set(std::string_view name, double value) {
    const auto found = std::ranges::find(all_, name, &Named::first);
    (found == all_.end() ? all_.emplace_back(name, 0) : *found).second = value;
  }

  [[nodiscard]] const std::vector<Named>& all() const { return all_; }

 private:
  std::vector<Named> all_;
};

}  // namespace kafbench::results
