// Normalised least mean squares. Nagumo and Noda, IEEE Trans. Automatic Control 12(3), 1967.
#include <common/linear_model.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Nlms : public LinearModel {
 public:
  static Description describe() {
    return {.id = "nlms",
            .summary = "Linear filter, by normalised least mean squares",
            .citation =
                "J. Nagumo and A. Noda, \"A learning method for system identification\", IEEE "
                "Trans. Automatic Control 12(3), 1967",
            .version = "2",
            .state_version = 2,
            .parameters = with_bias({parameters::relaxed_step(0.3), StepDecay::parameter(),
                                     parameters::update_regularization(1e-3).times_scale(2),
                                     parameters::hyperslab()}),
            .complexity = {"3L + 2", [](StepSize size) { return 3 * size.dimension + 2; }}};
  }

  explicit Nlms(const Settings& settings)
      : LinearModel(settings),
        step_(settings.real("step")),
        decay_(settings),
        regularization_(settings.real("regularization")),
        hyperslab_(settings.real("hyperslab")) {}

  double learn(Input u, double target) {
    const double prediction = predict(u);
    const double error = outside_hyperslab(target - prediction, hyperslab_);
    const double power = regressor().squaredNorm() + regularization_;
    const double step = decay_.next(step_);
    if (power > 0) weights() += step * error / power * regressor();
    return prediction;
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    decay_.state_since_version_2(archive);
  }

 private:
  double step_;
  StepDecay decay_;
  double regularization_;
  double hyperslab_;
};

}  // namespace

KAFBENCH_PLUGIN(Nlms)
