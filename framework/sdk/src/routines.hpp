// The loops that are compiled once for each instruction set.
#pragma once

#include <cstddef>
#include <cstdint>
#include <kafbench/sdk/aligned.hpp>
#include <vector>

namespace kafbench {

using detail::group_size;
using detail::whole_groups;

/// A pivot that rounding has taken lower is raised to this share of its diagonal entry.
inline constexpr double least_pivot = 1e-15;

/// For a row this short, calling a routine costs more than a plain loop.
inline constexpr std::size_t short_row = 12;

/// Gaussians 2^(rate · ‖u − c‖²). Every array but the input is padded to whole groups.
struct GaussianPass {
  const double* centres;  ///< by group, then by coordinate, then by atom
  const double* rates;
  const double* weights;
  std::size_t groups;
  std::size_t dimension;
  const double* input;
  double* squared_distances;
  double* values;
};

/// An input against every centre.
struct CentrePass {
  const double* centres;  ///< as in a GaussianPass
  std::size_t count;      ///< whole groups
  std::size_t dimension;
  const double* input;
  const double* input_weights = nullptr;  ///< of each coordinate's term; null if all are 1
};

/// Gaussians 2^t with t = `sharpness` · rate · distance; or the Laplace kernels of the same widths.
struct RadialTerm {
  const double* squared_distances;
  const double* rates;
  double sharpness;
  bool is_laplace;
};

/// A square matrix that is padded with zeros to whole groups, both ways.
struct PaddedMatrix {
  double* entries;
  std::size_t size;
  std::size_t stride;
};

/// (x, y) = (xx · x + xy · y, yx · x + yy · y).
struct Mixture {
  double xx, xy, yx, yy;
};

/// A symmetric matrix V + Vᵀ, where V is upper triangular, that has yet to gain weight · z zᵀ.
struct OwingMatrix {
  PaddedMatrix half;  ///< V
  double weight;
  const double* z;
};

/// A complex number.
struct Parts {
  double real, imag;
};

/// A complex matrix UᴴDU. U is padded with zeros to whole groups, both ways.
struct ComplexFactor {
  double* upper;  ///< U, with 0 in place of its diagonal of ones
  double* pivots;
  std::size_t size;
  std::size_t stride;  ///< in doubles
};

struct TwoSums {
  double output, power;
};

/// See GroupFft.
struct FftPlan {
  std::size_t half;  ///< of the points, and the product of the radices
  const std::size_t* radices;
  std::size_t stages;
  const double* turns;
  double* work;  ///< room for two groups of signals
};

/// The public function that calls each one explains it. Vectors beside a PaddedMatrix are padded
/// too.
struct Routines {
  std::int64_t target;  ///< Highway's bit for this instruction set; lower is better
  double (*gaussians)(const GaussianPass& pass);  ///< returns the weighted sum
  double (*dot)(const double* a, const double* b, std::size_t count);
  void (*add_scaled)(double* y, double factor, const double* x, std::size_t count);
  void (*add_rows)(double* y, const double* const* rows, const double* factors,
                   std::size_t row_count, std::size_t count);
  void (*multiply_rows)(const double* const* rows, const double* x, std::size_t row_count,
                        std::size_t count, double* products);
  void (*add_squares)(double* y, double factor, const double* x, std::size_t count);
  void (*mix)(double* x, double* y, const Mixture& mixture, std::size_t count);
  void (*scale)(double* y, double factor, std::size_t count);
  void (*exponentiate)(double* x, std::size_t count);
  void (*take_cosines)(double* x, std::size_t count);

  bool (*any_less)(const double* a, const double* b, std::size_t count);
  void (*replace_in_sorted)(double* x, std::size_t count, double old, double fresh);
  bool (*any_coherent)(const double* const* rows, const double* candidate, std::size_t row_count,
                       std::size_t count, double limit);
  /// Of aᵢbᵢ, or of aᵢ if b is null.
  bool (*largest_scores)(const double* a, const double* b, std::size_t count, std::size_t wanted,
                         double* scratch, std::size_t* found);
  double (*largest)(const double* x, std::size_t count);  ///< or 0, if that is more
  std::size_t (*least)(const double* x, std::size_t count);
  std::size_t (*least_ratio)(const double* a, const double* b, std::size_t count);

  void (*multiply)(PaddedMatrix a, const double* x, bool upwards, double* product);
  void (*add_outer)(PaddedMatrix a, double factor, const double* x);
  void (*blend)(PaddedMatrix a, double weight, const double* other, std::size_t other_stride);
  void (*remove)(PaddedMatrix a, std::size_t index, bool upper_only);
  /// Adds what is owed, and multiplies, in one pass.
  void (*settle_and_multiply)(const OwingMatrix& a, const double* x, double* product);
  /// UᵀU += x xᵀ, where x is 0 before `first`. It uses x up.
  void (*rotate_in)(PaddedMatrix upper, std::size_t first, double* x);
  void (*solve_lower)(PaddedMatrix upper, const double* inverse_pivots, double* x);  ///< x = U⁻ᵀx
  void (*solve_upper)(PaddedMatrix upper, const double* inverse_pivots, double* x);  ///< x = U⁻¹x
  double (*solve_small)(double* columns, std::size_t size);

  void (*distances)(CentrePass pass, double* squared_distances);
  void (*products)(CentrePass pass, double* products);
  void (*add_radial)(RadialTerm term, double weight, double* values, std::size_t count);
  /// values += weight · (products + offset)^degree
  void (*add_powers)(const double* products, double offset, std::size_t degree, double weight,
                     double* values, std::size_t count);

  // These count complex numbers. A sign of −1 takes the conjugate of the vector before it.
  Parts (*complex_dot)(const double* a, const double* b, double sign, std::size_t count);
  void (*complex_add_scaled)(double* y, const double* factor, const double* x, double sign,
                             std::size_t count);
  /// It uses x up.
  void (*complex_add_and_solve)(const ComplexFactor& a, double* x, double* solution);

  TwoSums (*filter_sums)(const double* w, const double* u, std::size_t count);
  TwoSums (*filter_sums_after)(double* w, double factor, const double* x, const double* u,
                               std::size_t count);
  double (*sum_of_sizes)(const double* w, std::size_t count);
  void (*take_signs)(double* y, const double* x, std::size_t count);
  void (*weigh_by_sizes)(const double* w, double offset, double slope, const double* x, double* y,
                         std::size_t count);
  void (*pull_towards_zero)(double* w, double pull, double reweighting, std::size_t count);
  void (*forward_fft)(const FftPlan& plan, const double* x, double* real, double* imag);
  void (*inverse_fft)(const FftPlan& plan, const double* real, const double* imag, double* x);
  /// As RootFreeCholesky's, where `a` has D on its diagonal.
  void (*add_and_solve)(PaddedMatrix a, double* work, double* x);
  /// Its rows and x are padded with zeros to whole pairs of groups.
  void (*multiply_roughly)(const std::uint16_t* rows, std::size_t stride, const float* x,
                           std::size_t size, double* product);
  void (*invert_roots)(double* y, const double* x, std::size_t count);
};

/// Every version in this binary, whether or not the machine can run it.
const std::vector<Routines>& compiled_routines();

/// The version in use.
const Routines& routines();

}  // namespace kafbench
