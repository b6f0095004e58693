#include "estimates.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "setup.hpp"

namespace kafbench::run {
namespace {

std::string describe_estimation(const suite::Algorithm& algorithm, std::size_t samples) {
  std::vector<std::string> names;
  for (const std::size_t i : algorithm.estimated)
    names.push_back(algorithm.plugin->parameters()[i].name);
  return fmt::format(
      "{} estimates its own {} by {}, from the last {} samples that are known before the score "
      "starts.",
      algorithm.label, fmt::join(names, ", "), algorithm.plugin->estimator().method, samples);
}

}  // namespace

Estimates::Estimates(const suite::Suite& suite, const suite::Dataset& dataset,
                     workers::TrialPool& pool, Runs runs) {
  if (std::ranges::all_of(dataset.algorithms, [](const suite::Algorithm& algorithm) {
        return algorithm.estimated.empty();
      }))
    return;
  for (std::size_t run = 0; run < count_of(runs, dataset); ++run) {
    const Fold fold = make_fold(suite, dataset, run, runs);
    const std::size_t count = std::min(fold.known, suite.tuning.estimate_samples);
    // NOLINTNEXTLINE(modernize-loop-convert): it overlooks the use of i in the capture
    for (std::size_t i = 0; i < dataset.algorithms.size(); ++i) {
      const suite::Algorithm& algorithm = dataset.algorithms[i];
      if (algorithm.estimated.empty()) continue;
      if (run == 0) notes_.insert(describe_estimation(algorithm, count));
      const Setup setup(algorithm, fold);
      pool.submit(
          trial::Estimation{setup.task({}), algorithm.estimated, fold.known - count, count,
                            setup.scale().value_or(1)},
          [this, &algorithm, &estimate = estimates_[{run, i}]](
              const trial::EstimationResult& result) { keep(algorithm, result, estimate); });
    }
  }
  pool.drain();
}

void Estimates::keep(const suite::Algorithm& algorithm, const trial::EstimationResult& result,
                     RunEstimate& estimate) {
  if (result.outcome.status != results::Status::ok) {
    notes_.insert(fmt::format("An estimate for {} failed, so that run has the defaults: {}.",
                              algorithm.label, result.outcome.cause));
    return;
  }
  estimate.objective = result.estimate.objective;
  estimate.values.resize(algorithm.given.size());
  for (const std::size_t i : algorithm.estimated) estimate.values[i] = result.estimate.values[i];
}

const RunEstimate& Estimates::of(std::size_t run, std::size_t algorithm) const {
  static const RunEstimate none;
  const auto found = estimates_.find({run, algorithm});
  return found == estimates_.end() ? none : found->second;
}

}  // namespace kafbench::run
