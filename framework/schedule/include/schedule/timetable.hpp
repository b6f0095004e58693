#pragma once

#include <pipeline/samples.hpp>
#include <pipeline/timeline.hpp>

namespace kafbench::schedule {

/// The schedule, run over a whole table once for all the trials on it.
struct Timetable {
  pipeline::Rows rows;  ///< of the samples, in the order in which they are predicted
  pipeline::Arrivals arrivals;
  std::size_t overtaken = 0;  ///< samples that are left out; see Schedule::Entry
};

/// `rows` are those of the table at which a sample can be made, rising.
Timetable make_timetable(const pipeline::Timeline& timeline, const datasets::Table& table,
                         const pipeline::Layout& layout, pipeline::Rows rows);

/// Of the targets in these rows, which are in the order of time, how many are known when the last
/// is predicted. It needs only the layout's target, horizon and delay.
std::size_t known_targets(const pipeline::Timeline& timeline, const pipeline::Layout& layout,
                          pipeline::Rows target_rows);

}  // namespace kafbench::schedule
