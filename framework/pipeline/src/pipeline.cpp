#include <base/median.hpp>
#include <pipeline/pipeline.hpp>

#include "wide.hpp"

namespace kafbench::pipeline {

Pipeline::Pipeline(Layout layout, const datasets::Table& table,
                   std::span<const std::uint32_t> known)
    : layout_(std::move(layout)),
      slots_(layout_.slots()),
      outputs_(layout_.outputs()),
      standardizers_(slots_.size()),
      centers_(outputs_.size()) {
  for (std::size_t k = 0; k < outputs_.size() && layout_.center != Center::none; ++k)
    centers_[k] = find_center(table, known, k);
  if (layout_.standardize) standardize(table, known);
  find_lines();
}

// The parts of a complex input share one deviation. With one each, a circle would become an
// ellipse, and a linear system would no longer be linear.
void Pipeline::standardize(const datasets::Table& table, std::span<const std::uint32_t> known) {
  const std::vector<Statistics> all = statistics_of(layout_, table, known);
  for (std::size_t index = 0; index < slots_.size(); ++index) {
    standardizers_[index] =
        Standardizer(all[index].moments, all[index].extent, layout_.rescaling != Rescaling::never);
    if (slots_[index].is_imaginary && input_of(index).is_complex)
      Standardizer::join(standardizers_[index - 1], standardizers_[index]);
  }
  if (layout_.shares_scaling) share_scaling();
  for (std::size_t index = 0; index < slots_.size(); ++index) {
    const bool is_filler = slots_[index].is_imaginary && !input_of(index).is_complex;
    if (is_filler) standardizers_[index] = Standardizer();
    if (standardizers_[index].is_watching()) watched_.push_back(index);
  }
}

// Every lag gets the statistics of the newest, for good. A signal that has not yet moved is only
// centred: to hold it at 0, or to rescale it later, would change the system that is being learned.
void Pipeline::share_scaling() {
  const std::size_t parts = layout_.parts(layout_.inputs[0]);
  for (std::size_t index = slots_.size(); index-- > 0;) {
    const Standardizer& newest = standardizers_[index % parts];
    standardizers_[index] = Standardizer(
        Standardizer::State{newest.mean(), newest.spread() > 0 ? newest.spread() : 1}, false);
  }
}

void Pipeline::find_lines() {
  lines_ = lines_of(layout_);
  means_.clear();
  spreads_.clear();
  for (const Standardizer& one : standardizers_) {
    means_.push_back(one.mean());
    spreads_.push_back(one.spread());
  }
}

Pipeline::Pipeline(const State& state)
    : layout_(state.layout), outputs_(layout_.outputs()), centers_(state.centers) {
  // A damaged file may ask for any number of them.
  if (layout_.embedding <= state.standardizers.size() &&
      layout_.dimension() == state.standardizers.size())
    slots_ = layout_.slots();
  for (const Standardizer::State& one : state.standardizers) {
    if (standardizers_.emplace_back(one, layout_.rescaling != Rescaling::never).is_watching())
      watched_.push_back(standardizers_.size() - 1);
  }
  if (!slots_.empty()) find_lines();
}

Pipeline::State Pipeline::state() const {
  State state{.layout = layout_, .centers = centers_};
  for (const Standardizer& one : standardizers_) state.standardizers.push_back(one.state());
  return state;
}

double Pipeline::find_center(const datasets::Table& table, std::span<const std::uint32_t> known,
                             std::size_t output) const {
  datasets::Moments moments;
  std::vector<double> targets;
  for (const std::size_t row : known) {
    const double learned = target(table, row, output).learned;
    layout_.center == Center::mean ? moments.add(learned) : targets.push_back(learned);
  }
  return targets.empty() ? moments.mean() : base::median(std::move(targets));
}

Pipeline Pipeline::for_one_series() const {
  Pipeline one = *this;
  one.layout_.series = 1;
  one.layout_.test_start = one.layout_.repeated_period = 0;
  for (Target& target : one.layout_.targets) target.truth.reset();
  return one;
}

Pipeline Pipeline::with_first_input() const {
  Pipeline narrow = *this;
  narrow.layout_.inputs.resize(1);
  narrow.layout_.embedding = 1;
  narrow.slots_ = narrow.layout_.slots();
  narrow.standardizers_.resize(narrow.slots_.size());
  std::erase_if(narrow.watched_, [&](std::size_t index) { return index >= narrow.slots_.size(); });
  narrow.find_lines();
  return narrow;
}

void Pipeline::read_watched(const datasets::Table& table, std::size_t row,
                            std::vector<double>& values) const {
  values.clear();
  for (const std::size_t index : watched_) values.push_back(raw_input(table, row, index));
}

void Pipeline::see(std::size_t sample, std::span<const double> watched) {
  for (std::size_t i = 0; i < watched.size(); ++i)
    standardizers_[watched_[i]].see(sample, watched[i]);
}

void Pipeline::make_input(const datasets::Table& table, std::size_t row, std::size_t seen,
                          double* input) const {
  layout_.read_all(table, row, input);
  for (std::size_t index = 0; index < slots_.size(); ++index)
    input[index] = input_of(index).weight *
                   (layout_.standardize ? standardizers_[index](seen, input[index]) : input[index]);
}

// The raw values that the line's lags have over `count` consecutive rows that end at `last`.
void Pipeline::read_signal(const datasets::Table& table, const Line& line, std::size_t last,
                           std::size_t count, std::vector<double>& signal) const {
  const std::size_t values = count + line.lags - 1;
  signal.resize(values * line.parts);
  layout_.read_lags(table, last, layout_.inputs[line.input], values, signal.data());
}

// Whether each lag of the line only has its mean taken off these values, and is divided by its
// spread.
bool Pipeline::scales_plainly(const Line& line, std::span<const double> signal) const {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const double value : signal) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  return std::ranges::all_of(std::span(standardizers_).subspan(line.first_slot, line.slots()),
                             [&](const Standardizer& one) { return one.is_plain_for(low, high); });
}

bool Pipeline::make_inputs(const datasets::Table& table, std::size_t last, std::size_t count,
                           std::vector<double>& room, double* inputs) const {
  constexpr std::size_t many_lags = 8;
  if (lines_.empty() || lines_[0].lags < many_lags) return false;
  for (const Line& line : lines_) {
    const Input& input = layout_.inputs[line.input];
    read_signal(table, line, last, count, room);
    if (layout_.standardize && !scales_plainly(line, room)) return false;
    for (std::size_t n = 0; n < count; ++n) {
      const double* from = &room[(count - 1 - n) * line.parts];
      double* to = inputs + n * slots_.size() + line.first_slot;
      if (layout_.standardize || input.weight != 1) {
        standardize_all(from, &means_[line.first_slot], &spreads_[line.first_slot], input.weight,
                        line.slots(), to);
      } else {
        std::copy_n(from, line.slots(), to);
      }
    }
  }
  return true;
}

bool Pipeline::may_change(const datasets::Table& table, std::span<const std::uint32_t> rows) const {
  constexpr std::size_t most_at_once = 1 << 16;
  if (watched_.empty() || lines_.empty()) return is_watching();
  std::vector<double> signal;
  while (!rows.empty()) {
    const std::size_t count =
        consecutive_rows(rows.first(std::min(rows.size(), most_at_once)), layout_);
    for (const Line& line : lines_) {
      read_signal(table, line, rows[count - 1], count, signal);
      if (!scales_plainly(line, signal)) return true;
    }
    rows = rows.subspan(count);
  }
  return false;
}

bool Pipeline::is_on_line() const {
  return lines_.size() == 1 && lines_[0].lags > 1 && layout_.per_series.empty() &&
         (layout_.is_complex || lines_[0].parts == 1) &&
         (layout_.shares_scaling || !layout_.standardize);
}

void Pipeline::make_line(const datasets::Table& table, std::size_t last, std::size_t count,
                         std::vector<double>& signal) const {
  const Line& line = lines_[0];
  read_signal(table, line, last, count, signal);
  if (!layout_.standardize && layout_.inputs[0].weight == 1) return;
  for (std::size_t part = 0; part < line.parts; ++part) {
    for (std::size_t i = part; i < signal.size(); i += line.parts)
      signal[i] = scaled(part, 0, signal[i]);
  }
}

double Pipeline::scaled(std::size_t index, std::size_t seen, double value) const {
  return input_of(index).weight * standardizers_[index](seen, value);
}

Pipeline::Aim Pipeline::target(const datasets::Table& table, std::size_t row,
                               std::size_t output) const {
  const datasets::Lane lane = outputs_[output].lane;
  const double observed = table.at(lane, layout_.target_row(row));
  if (!layout_.is_differenced()) return {observed - centers_[output], centers_[output]};
  const std::optional<double> base = layout_.base(table, row, lane);
  return {observed - base.value_or(observed) - centers_[output],
          base.value_or(0) + centers_[output]};
}

double Pipeline::target_in_row(const datasets::Table& table, std::size_t row,
                               std::size_t output) const {
  const datasets::Lane lane = outputs_[output].lane;
  if (!layout_.is_differenced()) return table.at(lane, row) - centers_[output];
  return layout_.has_past(row)
             ? table.at(lane, row) - table.at(lane, row - layout_.rows_ahead()) - centers_[output]
             : datasets::no_value;
}

Extent Pipeline::extent(const datasets::Table& table, std::span<const std::uint32_t> rows,
                        std::size_t index) const {
  return statistics_of(layout_, table, rows, slots_[index]).extent;
}

bool Pipeline::is_sound(std::size_t columns) const {
  constexpr std::size_t far = 100'000;
  const auto fits = [&](const Input& input) { return input.column < columns && input.lag < far; };
  const auto is_there = [&](const Target& target) { return target.column < columns; };
  const std::vector<std::size_t> measured = layout_.measured_columns();
  const auto is_measured = [&](std::size_t column) {
    return std::ranges::count(measured, column) > 0;
  };
  const std::optional<LocalLags>& lags = layout_.local_lags;
  if (lags && (lags->time_column != columns - 2 || !(lags->step >= 1))) return false;
  return std::ranges::all_of(layout_.per_series, is_measured) && layout_.series == 1 &&
         !layout_.targets.empty() && std::ranges::all_of(layout_.targets, is_there) &&
         centers_.size() == outputs_.size() && layout_.horizon >= 0 &&
         layout_.steps_ahead() < far && layout_.span() < 3 * far && layout_.first_lead == 0 &&
         layout_.bounds.low <= layout_.bounds.high && layout_.embedding > 0 &&
         layout_.embedding < far && std::ranges::all_of(layout_.inputs, fits) &&
         standardizers_.size() == layout_.dimension();
}

}  // namespace kafbench::pipeline
