// Notes on runs that are valid, but whose scores could mislead.
#pragma once

#include <map>
#include <run/search_space.hpp>
#include <set>

#include "fold.hpp"

namespace kafbench::run {

/// On the inputs that were constant before the score started, or went far beyond their range after
/// it. It looks at scored inputs, so it may only ever inform the reader.
std::set<std::string> input_cautions(const suite::Suite& suite, const suite::Dataset& dataset,
                                     const Fold& fold);

/// Names the values that were held back; see pipeline/wild.hpp. Empty if there are none.
std::string wild_note(const suite::Dataset& dataset, const Fold& fold);

/// Names the models that score far worse frozen than they did as their training ended, once the
/// trials have ended. Empty if there are none.
std::string frozen_note(const suite::Dataset& dataset, const results::Dataset& record);

/// Fills in Dataset::sample_names, once the trials have ended.
void name_dominant_samples(const suite::Dataset& dataset, results::Dataset& record);

/// Counts the runs in which tuning chose a value at an end of its range.
class RangeEnds {
 public:
  explicit RangeEnds(const suite::Dataset& dataset) : dataset_(dataset) {}

  void add(std::size_t algorithm, const Point& chosen);
  /// Names those that were there in at least half of the runs. Empty if there are none.
  [[nodiscard]] std::string note(std::size_t runs) const;

 private:
  const suite::Dataset& dataset_;
  std::map<std::tuple<std::size_t, std::size_t, End>, std::size_t>
      counts_;  // by algorithm and axis
};

}  // namespace kafbench::run
