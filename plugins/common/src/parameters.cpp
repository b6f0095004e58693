#include <common/parameters.hpp>

namespace kafbench::parameters {
namespace {

// Keeps (ratio of any two widths)^L as it is in two dimensions, about their geometric mean.
void draw_together(std::size_t dimension, double* widths, std::size_t count) {
  const double power = std::min(1.0, 2.0 / static_cast<double>(dimension));
  const double middle = std::sqrt(widths[0] * widths[count - 1]);
  for (std::size_t i = 0; i < count; ++i) widths[i] = middle * std::pow(widths[i] / middle, power);
}

}  // namespace

Parameter relaxed_step(double default_value) {
  return real("step", default_value, "Step size.")
      .symbol("λ")
      .above(0)
      .below(2)
      .log_search(0.01, 1.5);
}

Parameter coherence(double default_value) {
  return real("coherence", default_value,
              "Largest coherence at which a candidate atom is still new.")
      .symbol("δ")
      .at_least(0)
      .at_most(1)
      .search_near_one(0.6, 0.999);
}

Parameter min_error() {
  return real("min_error", 0, "A candidate atom also needs error² > min_error · prediction².")
      .symbol("ε")
      .at_least(0);
}

Parameter hyperslab() {
  return real("hyperslab", 0, "Errors up to this size change no coefficient.")
      .symbol("ρ")
      .at_least(0);
}

void for_one_input(std::size_t dimension, double* number, std::size_t /*count*/) {
  *number /= std::sqrt(static_cast<double>(dimension));
}

Parameter update_regularization(double default_value) {
  return real("regularization", default_value, "Added to the update's denominator.")
      .symbol("γ_update")
      .at_least(0);
}

Parameter widths(double middle) {
  return reals(
             "sigmas", {2 * middle, middle, middle / 2},
             "Widths of the atoms, in any order. Above two dimensions the defaults draw together.")
      .symbol("σ₁…σ_Q")
      .above(0)
      .times_scale()
      .adapt_default(draw_together)
      .log_search(0.3, 8);
}

Parameter radius() {
  return real("radius", 0.15, "A sample this near to a centre is merged with it.")
      .symbol("ε")
      .at_least(0)
      .times_scale()
      .log_search(0.02, 1);
}

Parameter leakage() {
  return real("leakage", 0.001, "Coefficients shrink by step · leakage at each step.")
      .at_least(0)
      .at_most(0.5)
      .log_search(1e-5, 0.1);
}

Parameter window(std::size_t default_value) {
  return integer("window", default_value, "Recent samples, this one included, in each update.")
      .symbol("s")
      .at_least(1)
      .at_most(1000);
}

Parameter gaussian_only() { return choice("kernel", {"gaussian"}, "It needs Gaussian atoms."); }

Parameter variant(const char* help) { return choice("variant", {"derived", "kafbox"}, help); }

Parameter budget(std::size_t default_value, const char* help) {
  return integer("budget", default_value, help).symbol("M").at_least(1);
}

}  // namespace kafbench::parameters
