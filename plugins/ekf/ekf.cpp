// The extended Kalman filter, with a choice of model.
#include <common/families.hpp>
#include <kafbench/sdk.hpp>

#include "model.hpp"

namespace {

using namespace kafbench;

class Ekf {
 public:
  static Description describe() {
    std::vector<Parameter> list{choice("model", {"network", "gps"},
                                       "network tracks the weights of a small neural network. gps "
                                       "tracks a receiver, and needs inputs = [\"receiver\"].")};
    for (Parameter& own : ekf::network_parameters())
      list.push_back(own.only_with("model", {"network"}));
    for (Parameter& own : ekf::gps_parameters()) list.push_back(own.only_with("model", {"gps"}));
    return {.id = "ekf",
            .summary = "Extended Kalman filter, on a small network or a GPS receiver",
            .citation =
                "For the network: S. Singhal and L. Wu, \"Training multilayer perceptrons with the "
                "extended Kalman algorithm\", Advances in Neural Information Processing Systems 1, "
                "1988",
            .parameters = list,
            .complexity = {"network: 2n² + 5n, with n = (L + 2) · hidden + 1; gps: 44L + 570",
                           [](StepSize size) {
                             return ekf::network_multiplications(size.dimension,
                                                                 ekf::default_hidden_units);
                           }},
            .accepts_missing = true,
            .family = families::fixed_size,
            .use_when =
                "Use it for a small neural network with error bars, or as the model-based rival on "
                "GPS data."};
  }

  explicit Ekf(const Settings& settings)
      : model_(settings.choice("model") == "gps" ? ekf::make_gps(settings)
                                                 : ekf::make_network(settings)) {}

  [[nodiscard]] double predict(Input u) const { return model_->predict(u); }
  [[nodiscard]] double variance(Input u) const { return model_->variance(u); }
  double learn(Input u, double target) { return model_->learn(u, target); }
  [[nodiscard]] double multiplications(StepSize /*size*/) const {
    return model_->multiplications();
  }

  void state(Archive& archive) { model_->state(archive); }

 private:
  std::unique_ptr<ekf::Model> model_;
};

}  // namespace

KAFBENCH_PLUGIN(Ekf)
