// What lkapa, nlkapa and kapsm share. Every sample becomes a centre, and each step corrects the
// coefficients of the latest few, by their errors under the model as it stood before that step.
#pragma once

#include <kafbench/sdk/kernel_filter.hpp>
#include <kafbench/sdk/recent_inputs.hpp>

namespace kafbench {

class WindowFilter : public KernelFilter {
 public:
  WindowFilter(const Settings& settings, std::size_t window)
      : KernelFilter(settings), window_(settings.dimension(), window), errors_(window) {}

  void state(Archive& archive) { archive(dictionary_, window_); }

 protected:
  /// Takes the latest input into the window, and makes it a centre with coefficient 0. Returns the
  /// window's errors, latest first.
  std::span<double> take_in(Input u, double target) {
    window_.push(dictionary_, u, target);
    const std::span errors = std::span(errors_).first(window_.samples().size());
    for (std::size_t age = 0; age < errors.size(); ++age)
      errors[age] = window_.aged(age).target - dot(window_.aged(age).values, dictionary_.weights());
    dictionary_.add(u);
    window_.add_atom(u, dictionary_.kernel());
    return errors;
  }

  /// Of the sample that came so many steps before the latest.
  double& coefficient(std::size_t age) { return dictionary_.weight(atoms() - 1 - age); }
  /// κ between two such samples.
  [[nodiscard]] double kernel_between(std::size_t age, std::size_t other) const {
    return window_.aged(age).values[atoms() - 1 - other];
  }

  void drop_oldest() {
    dictionary_.remove(0);
    window_.remove_atom(0);
  }

  [[nodiscard]] double window_length() const { return static_cast<double>(errors_.size()); }

 private:
  RecentInputs window_;
  Vector errors_;
};

inline constexpr const char* kapa_citation =
    "W. Liu and J. C. Príncipe, \"Kernel affine projection algorithms\", EURASIP J. Advances in "
    "Signal Processing, 2008";

}  // namespace kafbench
