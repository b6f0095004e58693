#include "tuner.hpp"

#include <algorithm>
#include <cmath>

#include "records.hpp"
#include "setup.hpp"

namespace kafbench::run {
namespace {

// The protocol again, within the samples that are known before the score starts.
Split validation_split(const suite::Suite& suite, const suite::Dataset& dataset, const Fold& fold) {
  const std::size_t first_scored = fold.known - dataset.validation;
  const bool online = suite.protocol.kind == suite::Protocol::Kind::online;
  return {.samples = fold.known,
          .learned = online ? fold.known : first_scored,
          .first_scored = first_scored};
}

struct Searcher {
  std::vector<Point> points;
  std::vector<results::Draw> draws;  // beside the points

  // A draw that diverged or failed has no score, and loses. Ties go to the earlier.
  [[nodiscard]] std::size_t best() const {
    const auto score = [](const results::Draw& draw) {
      return std::isnan(draw.rmse) ? HUGE_VAL : draw.rmse;
    };
    return std::ranges::min_element(draws, {}, score) - draws.begin();
  }
};

class Tuner {
 public:
  Tuner(const suite::Suite& suite, const suite::Dataset& dataset, std::size_t first_run,
        std::size_t end_run, TrialPool& pool)
      : suite_(suite),
        dataset_(dataset),
        first_run_(first_run),
        end_run_(end_run),
        pool_(pool),
        searchers_(dataset.algorithms.size()) {}

  std::vector<Choice> run() && {
    run_round(false);
    run_round(true);
    std::vector<Choice> choices(searchers_.size());
    for (std::size_t i = 0; i < choices.size(); ++i) {
      Searcher& searcher = searchers_[i];
      if (searcher.points.empty()) continue;
      const std::size_t best = searcher.best();
      searcher.draws[best].chosen = true;
      const double score = searcher.draws[best].rmse;
      choices[i] = {searcher.points[best], std::isnan(score) ? std::nullopt : std::optional(score),
                    std::move(searcher.draws)};
    }
    return choices;
  }

 private:
  void run_round(bool fine) {
    const std::uint64_t seed = seed_for(suite_, Purpose::search, 2 * first_run_ + (fine ? 1 : 0));
    std::vector<std::size_t> first_new;
    for (std::size_t i = 0; i < searchers_.size(); ++i) {
      Searcher& searcher = searchers_[i];
      first_new.push_back(searcher.points.size());
      if (dataset_.algorithms[i].axes.empty()) continue;
      const SearchSpace space(dataset_.algorithms[i].axes, suite_.tuning);
      const auto points =
          fine ? space.fine(searcher.points[searcher.best()], seed) : space.coarse(seed);
      searcher.points.insert(searcher.points.end(), points.begin(), points.end());
      searcher.draws.resize(searcher.points.size(), {.fine = fine});
    }
    for (std::size_t run = first_run_; run < end_run_; ++run) {
      const Fold fold = make_fold(suite_, dataset_, run);
      for (std::size_t i = 0; i < searchers_.size(); ++i) submit(fold, i, first_new[i]);
    }
    pool_.drain();
  }

  void submit(const Fold& fold, std::size_t index, std::size_t first_new) {
    Searcher& searcher = searchers_[index];
    if (first_new == searcher.points.size()) return;
    const suite::Algorithm& algorithm = dataset_.algorithms[index];
    const Setup setup(algorithm, fold);
    const Split split =
        suite_.tuning.on_test ? fold.split : validation_split(suite_, dataset_, fold);
    const auto runs = static_cast<double>(end_run_ - first_run_);
    for (std::size_t i = first_new; i < searcher.points.size(); ++i) {
      Trial trial = setup.trial(searcher.points[i], split);
      results::Draw& draw = searcher.draws[i];
      if (draw.values.empty()) {
        for (const suite::Axis& axis : algorithm.axes) {
          draw.values.push_back(typed_value(algorithm.plugin->parameters()[axis.parameter],
                                            trial.values[axis.parameter]));
        }
      }
      pool_.submit(std::move(trial), [&draw, runs](const TrialResult& result) {
        const bool ok = result.outcome.status == results::Status::ok;
        draw.rmse += ok ? std::sqrt(result.outcome.mse) / runs : std::nan("");
      });
    }
  }

  const suite::Suite& suite_;
  const suite::Dataset& dataset_;
  std::size_t first_run_;
  std::size_t end_run_;
  TrialPool& pool_;
  std::vector<Searcher> searchers_;
};

}  // namespace

std::vector<Choice> tune(const suite::Suite& suite, const suite::Dataset& dataset,
                         std::size_t first_run, std::size_t end_run, TrialPool& pool) {
  if (!dataset.is_tuned()) return std::vector<Choice>(dataset.algorithms.size());
  return Tuner(suite, dataset, first_run, end_run, pool).run();
}

}  // namespace kafbench::run
