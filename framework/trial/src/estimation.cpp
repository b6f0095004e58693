#include <trial/estimation.hpp>

namespace kafbench::trial {

EstimationResult run_job(const Estimation& estimation) try {
  pipeline::Block block;
  estimation.samples->read(estimation.first, estimation.count, block);
  return {.estimate = estimation.plugin->estimate(estimation.values, estimation.parameters,
                                                  {block.inputs, block.targets, estimation.scale},
                                                  estimation.seed)};
} catch (const host::ModelError& error) {
  return failed_job(estimation, error.what());
}

EstimationResult failed_job(const Estimation& /*estimation*/, std::string cause) {
  return {{.status = results::Status::failed, .cause = std::move(cause)}};
}

}  // namespace kafbench::trial
