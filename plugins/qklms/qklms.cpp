// Quantised kernel LMS. Chen, Zhao, Zhu and Príncipe, IEEE TNNLS 23(1), 2012.
#include <common/families.hpp>
#include <common/quantised_lms.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Qklms : public QuantisedLms {
 public:
  static Description describe() {
    return {.id = "qklms",
            .summary = "Kernel LMS that merges nearby samples",
            .citation =
                "B. Chen, S. Zhao, P. Zhu and J. C. Príncipe, \"Quantized kernel least mean square "
                "algorithm\", IEEE Trans. Neural Networks and Learning Systems 23(1), 2012",
            .version = "2",
            .state_version = 2,
            .parameters = shared_parameters(),
            .complexity = {"(L + 2)r + 1", count},
            .family = families::kernel_lms,
            .use_when = "Use it for klms on long streams; it is the cheapest kernel filter."};
  }

  explicit Qklms(const Settings& settings) : QuantisedLms(settings), errors_(settings.outputs()) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    correct(u, target - prediction);
    return prediction;
  }

  void learn(Input u, Values targets, std::span<double> predictions) {
    dictionary_.evaluate(u, predictions);
    std::ranges::transform(targets, predictions, errors_.begin(), std::minus());
    correct(u, errors_);
  }

  // A further output adds its own sum and its own correction.
  [[nodiscard]] double multiplications(StepSize size) const {
    return count(size) + static_cast<double>(errors_.size() - 1) * (size.atoms + 1);
  }

 private:
  static double count(StepSize size) {
    const auto [l, r, s] = size;
    return (l + 2) * r + 1;
  }

  Vector errors_;
};

}  // namespace

KAFBENCH_PLUGIN(Qklms)
