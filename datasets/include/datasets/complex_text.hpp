// Complex numbers as text, in a suite or in a file that kafbench writes.
#pragma once

#include <complex>
#include <optional>
#include <string>
#include <string_view>

namespace kafbench::datasets {

/// The number in such as "1-2j", "(0.5 + 2i)" or "2j", with a decimal point and finite parts. It is
/// empty for "2" and for "j", which are written without an imaginary part or could be a name.
std::optional<std::complex<double>> complex_in(std::string_view text);

/// Such as "1-2j", with all the digits that complex_in() needs to give the same number back.
std::string complex_text(std::complex<double> number);

/// For a reader, with so many digits. Without an imaginary part it is written as a real number.
std::string value_text(std::complex<double> number, int digits);

}  // namespace kafbench::datasets
