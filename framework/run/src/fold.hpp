#pragma once

#include <list>
#include <suite/suite.hpp>
#include <trial/trial.hpp>

namespace kafbench::run {

/// The data of one run, which all algorithms share: its table, its order and its split.
struct Fold {
  datasets::SharedTable table;
  std::shared_ptr<const pipeline::Rows> rows;
  pipeline::Arrivals arrivals;
  trial::Split split;
  std::size_t known;  ///< the samples whose targets are known before the first scored prediction
  std::uint64_t data_seed;
  std::uint64_t algorithm_seed;

  /// The samples in one layout. Their statistics come from the known ones.
  struct View {
    std::shared_ptr<const pipeline::Samples> samples;
    std::optional<std::optional<double>> scale;  ///< once it has been measured
  };
  /// Algorithms with the same layout share one.
  View& view(const pipeline::Layout& layout) const;

  mutable std::list<View> views;
};

/// Each use of randomness has its own stream. Results depend on these numbers; 0 and 5 are the
/// data's.
enum class Purpose {
  shuffle = 1,
  algorithm = 2,
  search = 3,
  fresh_inputs = 4,
  pilot_algorithm = 6
};

std::uint64_t seed_for(const suite::Suite& suite, Purpose purpose, std::size_t index);

/// The runs that are scored, or those that tuning draws apart.
enum class Runs { scored, pilot };

inline std::size_t count_of(Runs runs, const suite::Dataset& dataset) {
  return runs == Runs::pilot ? dataset.pilot_runs : dataset.runs;
}

/// Throws datasets::DataError if its table cannot be drawn.
Fold make_fold(const suite::Suite& suite, const suite::Dataset& dataset, std::size_t run,
               Runs runs = Runs::scored);

/// The samples were chosen on the first run's table. Throws datasets::DataError, which calls this
/// one `subject`, if it has a gap where that had none.
void check_complete(const suite::Dataset& dataset, const datasets::Table& table,
                    pipeline::Rows rows, const std::string& subject);

/// Up to `count` inputs as `samples` would give them. Drawn data give new ones. A file can only
/// give its own, evenly spaced; no model learns from them.
std::vector<double> fresh_inputs(const suite::Suite& suite, const suite::Dataset& dataset,
                                 const pipeline::Samples& samples, std::size_t run,
                                 std::size_t count);

}  // namespace kafbench::run
