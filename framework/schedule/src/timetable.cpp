#include <cmath>
#include <numeric>
#include <schedule/schedule.hpp>
#include <schedule/timetable.hpp>

namespace kafbench::schedule {

namespace {

// `rows` are the last that each sample reads, which is when it is predicted. So are those returned.
Timetable run_schedule(const pipeline::Timeline& timeline, const datasets::Table& table,
                       const pipeline::Layout& layout, pipeline::Rows rows) {
  const Timing timing(timeline.ordering, layout);
  if (timing.is_immediate()) return {std::move(rows)};
  std::vector<bool> has_sample(table.rows());
  for (const std::size_t row : rows) has_sample[row] = true;
  pipeline::Rows order = timeline.order;
  if (order.empty()) {
    order.resize(table.rows());
    std::iota(order.begin(), order.end(), 0);
  }
  const std::span times =
      timing.kind == Timing::Kind::by_time ? timeline.times() : std::span<const double>();

  // The table has its series in the order of their names already.
  Schedule schedule(timing);
  while (schedule.series() < layout.series) schedule.add_series("");
  Timetable timetable;
  std::vector<std::uint32_t> arrivals;
  std::size_t known = 0;
  for (const std::size_t at : order) {
    const auto [row, is_overtaken] = schedule.enter(
        {at % layout.series, at / layout.series, times.empty() ? 0 : times[at], has_sample[at]});
    if (!has_sample[at] && !layout.has_targets(table, at)) continue;
    known += schedule.take_due_before(row).size();
    if (row.is_waiting) {
      timetable.rows.push_back(static_cast<std::uint32_t>(at));
      arrivals.push_back(static_cast<std::uint32_t>(known));
    }
    timetable.overtaken += has_sample[at] && is_overtaken ? 1 : 0;
    known += schedule.take_due_after(row).size();
  }
  arrivals.push_back(static_cast<std::uint32_t>(known));
  timetable.arrivals = std::make_shared<const std::vector<std::uint32_t>>(std::move(arrivals));
  return timetable;
}

}  // namespace

Timetable make_timetable(const pipeline::Timeline& timeline, const datasets::Table& table,
                         const pipeline::Layout& layout, pipeline::Rows rows) {
  const auto ahead = static_cast<std::uint32_t>(layout.last_row(0));
  for (std::uint32_t& row : rows) row += ahead;
  const std::vector<std::ptrdiff_t> leads = layout.leads();
  std::vector<pipeline::Arrivals> arrivals;
  std::size_t overtaken = 0;
  while (arrivals.size() < leads.size()) {
    Timetable own = run_schedule(
        timeline, table, layout.at_lead(leads.rbegin()[std::ssize(arrivals)]), std::move(rows));
    rows = std::move(own.rows);
    overtaken += own.overtaken;
    // A sample that one lead must leave out is left out by all.
    if (own.overtaken > 0 && !arrivals.empty()) {
      arrivals.clear();
    } else {
      arrivals.push_back(std::move(own.arrivals));
    }
  }
  for (std::uint32_t& row : rows) row -= ahead;
  pipeline::Arrivals joined = pipeline::join_arrivals(arrivals, rows.size());
  return {std::move(rows), std::move(joined), overtaken};
}

std::size_t known_targets(const pipeline::Timeline& timeline, const pipeline::Layout& layout,
                          pipeline::Rows target_rows) {
  const std::size_t last = target_rows.size() - 1;
  const Timetable timetable =
      run_schedule(timeline, *timeline.table, layout, std::move(target_rows));
  return pipeline::known_before(timetable.arrivals, last - std::min(last, timetable.overtaken));
}

}  // namespace kafbench::schedule
