#include <cmath>
#include <trial/estimation.hpp>

namespace kafbench::trial {
namespace {

// The models of all outputs get the same parameters. A positive number is the geometric mean of
// their estimates, and any other is that of the first.
host::Estimate pool(const Estimation& estimation, const std::vector<host::Estimate>& all) {
  using Type = host::Parameter::Type;
  host::Estimate pooled = all[0];
  for (std::size_t k = 1; k < all.size(); ++k) {
    pooled.objective += all[k].objective;
    const double share = 1 / static_cast<double>(k + 1);
    for (const std::size_t parameter : estimation.parameters) {
      const Type type = estimation.plugin->parameters()[parameter].type;
      host::Value& mean = pooled.values[parameter];
      const host::Value& own = all[k].values[parameter];
      if ((type != Type::real && type != Type::real_list) || own.size() != mean.size()) continue;
      for (std::size_t i = 0; i < own.size(); ++i) {
        if (mean[i] > 0 && own[i] > 0) mean[i] *= std::pow(own[i] / mean[i], share);
      }
    }
  }
  return pooled;
}

}  // namespace

EstimationResult run_job(const Estimation& estimation) try {
  pipeline::Block block;
  estimation.samples->read(estimation.first, estimation.count, block);
  const std::size_t outputs = estimation.samples->outputs();
  std::vector<host::Estimate> all;
  std::vector<double> targets(estimation.count);
  for (std::size_t k = 0; k < outputs; ++k) {
    for (std::size_t n = 0; n < targets.size(); ++n) targets[n] = block.targets[n * outputs + k];
    all.push_back(estimation.plugin->estimate(estimation.values, estimation.parameters,
                                              {block.inputs, targets, estimation.scale},
                                              estimation.seed));
  }
  return {.estimate = pool(estimation, all)};
} catch (const host::ModelError& error) {
  return failed_job(estimation, error.what());
}

EstimationResult failed_job(const Estimation& /*estimation*/, std::string cause) {
  return {{.status = results::Status::failed, .cause = std::move(cause)}};
}

}  // namespace kafbench::trial
