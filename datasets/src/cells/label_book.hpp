#pragma once

#include <string>
#include <unordered_map>
#include <vector>

namespace kafbench::datasets {

/// Gives each different text a number, from 0.
class LabelBook {
 public:
  explicit LabelBook(const std::vector<std::string>& labels = {});

  /// NaN for a new one beyond limits::labels.
  double number_of(std::string_view label);
  [[nodiscard]] const std::vector<std::string>& labels() const { return labels_; }

 private:
  std::vector<std::string> labels_;
  std::unordered_map<std::string, double> numbers_;
};

}  // namespace kafbench::datasets
