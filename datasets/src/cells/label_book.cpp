#include "label_book.hpp"

#include <datasets/limits.hpp>
#include <datasets/table.hpp>

namespace kafbench::datasets {

LabelBook::LabelBook(const std::vector<std::string>& labels) {
  for (const std::string& label : labels) number_of(label);
}

double LabelBook::number_of(std::string_view label) {
  const std::string key(label);
  if (const auto found = numbers_.find(key); found != numbers_.end()) return found->second;
  if (labels_.size() == limits::labels) return no_value;
  labels_.push_back(key);
  return numbers_[key] = static_cast<double>(labels_.size() - 1);
}

}  // namespace kafbench::datasets
