// Normalised least mean squares. Nagumo and Noda, IEEE Trans. Automatic Control 12(3), 1967.
// With a hyperslab and step 1 it is the set-membership filter of Gollamudi, Nagaraj, Kapoor and
// Huang, IEEE Signal Processing Letters 5(5), 1998.
#include <common/families.hpp>
#include <common/normalised_lms.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

template <class Number>
class Nlms : public NormalisedLmsOf<Number> {
 public:
  static Description describe() {
    return {.id = "nlms",
            .summary = "Linear filter, by normalised least mean squares",
            .citation =
                "J. Nagumo and A. Noda, \"A learning method for system identification\", IEEE "
                "Trans. Automatic Control 12(3), 1967",
            .version = "2",
            .state_version = 2,
            .parameters = Nlms::with_bias_and_conjugates(
                {parameters::relaxed_step(0.3), StepDecay::parameter(),
                 parameters::update_regularization(1e-3).times_scale(2),
                 real("hyperslab", 0,
                      "Errors up to this size change no weight, and larger ones are cut by it. "
                      "With step = 1 that is set-membership NLMS.")
                     .symbol("ρ")
                     .at_least(0),
                 Nlms::leakage()}),
            .complexity = {"3L + 2", NormalisedLmsOf<double>::count},
            .family = families::linear,
            .use_when = "Use it to see whether a nonlinear filter is needed at all.",
            .complex_complexity = {"10L + 4", NormalisedLmsOf<Complex>::count}};
  }

  explicit Nlms(const Settings& settings)
      : NormalisedLmsOf<Number>(settings, settings.dimension()) {}
};

}  // namespace

KAFBENCH_PLUGIN(Nlms)
