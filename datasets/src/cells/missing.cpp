#include "missing.hpp"

#include <algorithm>
#include <cmath>
#include <datasets/complex_text.hpp>

#include "cell.hpp"

namespace kafbench::datasets {
namespace {

void blank_codes(Column& column, const std::vector<std::complex<double>>& codes) {
  std::vector<double> labelled;
  for (const std::string& label : column.spelling.labels)
    labelled.push_back(parse_cell(label).value);
  for (std::size_t row = 0; row < column.values.size(); ++row) {
    const double value = column.values[row];
    if (std::isnan(value)) continue;
    const double real = labelled.empty() ? value : labelled[static_cast<std::size_t>(value)];
    if (!is_code({real, column.is_complex() ? column.imaginary[row] : 0}, codes)) continue;
    column.values[row] = no_value;
    if (column.is_complex()) column.imaginary[row] = no_value;
  }
}

}  // namespace

std::vector<std::complex<double>> missing_numbers(const std::vector<std::string>& codes) {
  std::vector<std::complex<double>> numbers;
  for (const std::string& code : codes) {
    if (const double value = parse_cell(code).value; !std::isnan(value))
      numbers.emplace_back(value);
    if (const auto value = complex_in(code)) numbers.push_back(*value);
  }
  return numbers;
}

bool is_code(std::complex<double> value, const std::vector<std::complex<double>>& codes) {
  const auto is = [](double part, double code) {
    return part == code || (std::abs(code) < 3e38 && part == static_cast<float>(code));
  };
  return std::ranges::any_of(codes, [&](std::complex<double> code) {
    return is(value.real(), code.real()) &&
           (is(value.imag(), code.imag()) || (code.imag() == 0 && is(value.imag(), code.real())));
  });
}

Table without_codes(Table table, const std::vector<std::string>& codes) {
  const std::vector<std::complex<double>> numbers = missing_numbers(codes);
  if (numbers.empty()) return table;
  for (Column& column : table.columns) {
    const Content kind = column.spelling.kind;
    if (kind == Content::numbers || kind == Content::labels) blank_codes(column, numbers);
  }
  return table;
}

}  // namespace kafbench::datasets
