#pragma once

#include <compare>
#include <cstddef>
#include <span>

namespace kafbench::host {

/// The numbers in one sample. The host passes doubles alone, so a complex value counts as two of
/// them, the real part first.
struct Form {
  /// With only a dimension it is the usual one: real inputs and one real target.
  Form(std::size_t input_numbers = 0, std::size_t target_numbers = 1, bool takes_complex = false)
      : dimension(input_numbers), outputs(target_numbers), is_complex(takes_complex) {}

  std::size_t dimension;  ///< of an input
  std::size_t outputs;    ///< of all the targets together, and so of their predictions
  bool is_complex;        ///< the model takes each pair of numbers as one value

  /// The numbers in one value.
  [[nodiscard]] std::size_t parts() const { return is_complex ? 2 : 1; }
  /// The values in an input, which a paper calls L.
  [[nodiscard]] std::size_t length() const { return dimension / parts(); }
  [[nodiscard]] std::size_t targets() const { return outputs / parts(); }

  // NOLINTNEXTLINE(modernize-use-nullptr, readability-implicit-bool-conversion)
  auto operator<=>(const Form&) const = default;
};

/// The first half has a variance for each complex value. Each part then gets half of that.
inline void halve_between_parts(std::span<double> variances) {
  for (std::size_t i = variances.size(); i-- > 0;) variances[i] = variances[i / 2] / 2;
}

}  // namespace kafbench::host
