// The user's own codes for a missing value, such as -999.
#pragma once

#include <complex>
#include <datasets/table.hpp>

namespace kafbench::datasets {

/// Those of the codes that are numbers.
std::vector<std::complex<double>> missing_numbers(const std::vector<std::string>& codes);

/// A file in single precision holds −999.9 only roughly. A real code also stands for a complex
/// number that has it in both parts, as −999−999j.
bool is_code(std::complex<double> value, const std::vector<std::complex<double>>& codes);

/// Blanks the numbers that are codes. Cells that are spelt as a code were left out as they were
/// read.
Table without_codes(Table table, const std::vector<std::string>& codes);

}  // namespace kafbench::datasets
