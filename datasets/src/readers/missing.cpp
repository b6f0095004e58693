#include "missing.hpp"

#include <algorithm>
#include <cmath>

#include "cell.hpp"

namespace kafbench::datasets {

std::vector<double> missing_numbers(const std::vector<std::string>& codes) {
  std::vector<double> numbers;
  for (const std::string& code : codes) {
    if (const double value = parse_cell(code).value; !std::isnan(value)) numbers.push_back(value);
  }
  return numbers;
}

bool is_code(double value, const std::vector<double>& codes) {
  return std::ranges::any_of(codes, [&](double code) {
    return value == code || (std::abs(code) < 3e38 && value == static_cast<float>(code));
  });
}

Table without_codes(Table table, const std::vector<std::string>& codes) {
  const std::vector<double> numbers = missing_numbers(codes);
  if (numbers.empty()) return table;
  for (Column& column : table.columns) {
    const Spelling& spelling = column.spelling;
    std::vector<double> labelled;
    for (const std::string& label : spelling.labels) labelled.push_back(parse_cell(label).value);
    if (spelling.kind != Content::numbers && spelling.kind != Content::labels) continue;
    for (double& value : column.values) {
      if (!std::isnan(value) &&
          is_code(labelled.empty() ? value : labelled[static_cast<std::size_t>(value)], numbers))
        value = no_value;
    }
  }
  return table;
}

}  // namespace kafbench::datasets
