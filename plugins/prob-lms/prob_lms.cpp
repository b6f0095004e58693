// Probabilistic LMS. Fernández-Bes, Elvira and Van Vaerenbergh, ICASSP 2015.
//
// A Kalman filter whose covariance is replaced after each step by the nearest multiple s of I. That
// leaves an LMS filter whose step sets itself.
#include <common/families.hpp>
#include <common/state_space.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class ProbabilisticLms : public StateSpaceModel {
 public:
  static Description describe() {
    return {.id = "prob-lms",
            .summary = "Linear LMS whose step follows its own uncertainty",
            .citation =
                "J. Fernández-Bes, V. Elvira and S. Van Vaerenbergh, \"A probabilistic "
                "least-mean-squares filter\", ICASSP 2015",
            .parameters = shared_parameters(),
            .complexity = {"4L + 7",
                           [](StepSize size) {
                             const auto [l, r, s] = size;
                             return 4 * l + 7;
                           }},
            .family = families::linear,
            .use_when = "Use it for much of the tracking of kalman, at the cost of nlms."};
  }

  explicit ProbabilisticLms(const Settings& settings) : StateSpaceModel(settings) {}

  double learn(Input u, double target) {
    const double prediction = predict(u);
    if (transition_ != 1) scale(weights(), transition_);
    variance_ += process_noise_;
    const double power = this->power();
    const double step = variance_ / (variance_ * power + noise_);
    move(step * (target - transition_ * prediction));
    variance_ *= 1 - step * power / static_cast<double>(length());
    return prediction;
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    archive(variance_);
  }

 private:
  double variance_ = 1;  // s
};

}  // namespace

KAFBENCH_PLUGIN(ProbabilisticLms)
