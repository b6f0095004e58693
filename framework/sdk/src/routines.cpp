// Highway includes this file again for each instruction set.

// The portable version is built even where the compiler's baseline has vectors, as on ARM.
#ifndef HWY_COMPILE_ALL_ATTAINABLE
#define HWY_COMPILE_ALL_ATTAINABLE
#endif

// Each version of Highway knows more instruction sets, mostly for kinds of number that we do not
// use. These are named, so that every build offers the same ones. SVE is not among them: the
// transforms keep vectors in a struct, for which their size must be known. The bit after NEON is
// NEON without AES, which has no name in Highway 1.0.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS \
  ~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_SSSE3 | HWY_NEON | HWY_NEON << 1 | HWY_EMU128 | HWY_SCALAR)
#endif

#include "routines.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "routines.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef KAFBENCH_ROUTINES_PREAMBLE
#define KAFBENCH_ROUTINES_PREAMBLE
namespace kafbench {
namespace {

std::vector<Routines>& registered_routines() {
  static std::vector<Routines> all;
  return all;
}

bool register_routines(const Routines& version) noexcept {
  registered_routines().push_back(version);
  return true;
}

// Taylor's series of 2^x, (ln 2)^n / n!. On |x| ≤ 1/2 the first term left out is under 2e-16.
constexpr std::array<double, 13> series = [] {
  std::array<double, 13> terms{1.0};
  for (std::size_t n = 1; n < terms.size(); ++n) {
    terms[n] = terms[n - 1] * std::numbers::ln2 / static_cast<double>(n);
  }
  return terms;
}();

// That of cos x in x², (−1)^n / (2n)!. On |x| ≤ π/2 the first term left out is under 2e-17.
constexpr std::array<double, 11> cosine_series = [] {
  std::array<double, 11> terms{1.0};
  for (std::size_t n = 1; n < terms.size(); ++n) {
    terms[n] = -terms[n - 1] / static_cast<double>(2 * n * (2 * n - 1));
  }
  return terms;
}();

}  // namespace
}  // namespace kafbench
#endif

HWY_BEFORE_NAMESPACE();
namespace kafbench::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, group_size>;
using Doubles = hn::Vec<Tag>;

// clang-format off
#include "routines/vectors.hpp"
#include "routines/centres.hpp"
#include "routines/gaussians.hpp"
#include "routines/cosines.hpp"
#include "routines/other_kernels.hpp"
#include "routines/searches.hpp"
#include "routines/matrices.hpp"
#include "routines/factors.hpp"
#include "routines/root_free.hpp"
#include "routines/complex.hpp"
#include "routines/long_filters.hpp"
#include "routines/transforms.hpp"
// clang-format on

}  // namespace
}  // namespace kafbench::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

// This runs at load time on every machine, so it stands outside the region of vector code.
namespace kafbench::HWY_NAMESPACE {
[[maybe_unused]] const bool registered = register_routines({HWY_TARGET,
                                                            gaussians,
                                                            dot,
                                                            add_scaled,
                                                            add_rows,
                                                            multiply_rows,
                                                            add_squares,
                                                            mix,
                                                            scale,
                                                            exponentiate,
                                                            take_cosines,
                                                            any_less,
                                                            replace_in_sorted,
                                                            any_coherent,
                                                            largest_scores,
                                                            largest,
                                                            least,
                                                            least_ratio,
                                                            multiply,
                                                            add_outer,
                                                            blend,
                                                            remove,
                                                            settle_and_multiply,
                                                            rotate_in,
                                                            solve_lower,
                                                            solve_upper,
                                                            solve_small,
                                                            distances,
                                                            products,
                                                            add_radial,
                                                            add_powers,
                                                            complex_dot,
                                                            complex_add_scaled,
                                                            complex_add_and_solve,
                                                            filter_sums,
                                                            filter_sums_after,
                                                            sum_of_sizes,
                                                            take_signs,
                                                            weigh_by_sizes,
                                                            pull_towards_zero,
                                                            forward_fft,
                                                            inverse_fft,
                                                            add_and_solve,
                                                            multiply_roughly,
                                                            invert_roots});
}

#if HWY_ONCE
const std::vector<kafbench::Routines>& kafbench::compiled_routines() {
  return registered_routines();
}
#endif
