// Kernel maximum correntropy. Zhao, Chen and Príncipe, IJCNN 2011, at radius = 0; above that it is
// quantised as QKLMS is.
#include <common/error_width.hpp>
#include <common/families.hpp>
#include <common/quantised_lms.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Kmc : public QuantisedLms {
 public:
  static Description describe() {
    std::vector<Parameter> list = shared_parameters();
    list.push_back(ErrorWidth::parameter());
    return {.id = "kmc",
            .summary = "Kernel LMS that ignores impulses",
            .citation =
                "S. Zhao, B. Chen and J. C. Príncipe, \"Kernel adaptive filtering with maximum "
                "correntropy criterion\", Int. Joint Conf. Neural Networks, 2011",
            .state_version = 2,  // that of the engine which it shares
            .parameters = list,
            .complexity = {"(L + 2)r + 5",
                           [](StepSize size) {
                             const auto [l, r, s] = size;
                             return (l + 2) * r + 5;
                           }},
            .family = families::robust,
            .use_when = "Use it in place of klms or qklms when the target has outliers."};
  }

  explicit Kmc(const Settings& settings) : QuantisedLms(settings), width_(settings) {}

  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);
    const double error = target - prediction;
    const double ratio = width_.ratio(error);
    correct(u, error * std::exp(-ratio * ratio / 2));
    return prediction;
  }

  void state(Archive& archive) {
    QuantisedLms::state(archive);
    archive(width_);
  }

 private:
  ErrorWidth width_;
};

}  // namespace

KAFBENCH_PLUGIN(Kmc)
