// Complex numbers as Python, NumPy, MATLAB, R, Julia and Excel write them: (1-2j), 1 + 2i, 1-i, 2j.
#pragma once

#include <complex>
#include <optional>
#include <string_view>

#include "cell.hpp"

namespace kafbench::datasets {

struct ComplexCell {
  /// How surely the text is a number. "2j" may well be a label, "2J" an energy and "i" a name, so
  /// such cells are complex only if the rest of their column bears that out.
  enum class Evidence {
    name,      ///< i, j
    faint,     ///< -i, 2J
    possible,  ///< 2j
    likely,    ///< 1+i, (2j)
    sure       ///< 1+2j, 0.5j
  };

  std::complex<double> value;  ///< a part may be NaN or infinite
  Cell::Mark mark;             ///< none, point or comma: no program groups the thousands of a part
  Evidence evidence;

  [[nodiscard]] bool is_finite() const {
    return std::isfinite(value.real()) && std::isfinite(value.imag());
  }
  [[nodiscard]] bool is_infinite() const {
    return std::isinf(value.real()) || std::isinf(value.imag());
  }
  /// Whether a writer with this decimal mark could have written it.
  [[nodiscard]] bool fits(char decimal) const {
    return mark != (decimal == '.' ? Cell::Mark::comma : Cell::Mark::point);
  }
};

/// `text` is already trimmed. Empty unless it is written with an imaginary part.
std::optional<ComplexCell> parse_complex(std::string_view text);

/// The same, but also empty if a part is missing or infinite.
std::optional<ComplexCell> parse_finite_complex(std::string_view text);

}  // namespace kafbench::datasets
