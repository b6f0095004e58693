#include "text_draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <datasets/limits.hpp>
#include <utility>

namespace kafbench::datasets {
namespace {

// A column whose first texts have no date is not searched further.
constexpr std::size_t texts_before_a_date = 100;

void put_at(std::vector<double>& values, std::size_t index, double value, double filler) {
  values.resize(index, filler);
  values.push_back(value);
}

// The mean step over the usual one. It is about 1 for a series that is read rightly, and far more
// where days are taken for months.
double unevenness(const std::vector<double>& times) {
  std::vector<double> steps;
  double sum = 0;
  for (std::size_t i = 1; i < times.size(); ++i) {
    if (const double step = std::abs(times[i] - times[i - 1]); step > 0)
      sum += steps.emplace_back(step);
  }
  if (steps.empty()) return 1;
  const auto middle = steps.begin() + std::ssize(steps) / 2;
  std::ranges::nth_element(steps, middle);
  return sum / static_cast<double>(steps.size()) / *middle;
}

}  // namespace

void Sighting::see(std::size_t at, std::string_view cell) {
  if (line != 0) return;
  line = at;
  text = cell.size() > 60 ? std::string(cell.substr(0, 60)) + "…" : std::string(cell);
}

void TextDraft::add(std::size_t index, std::size_t line, std::string_view text, bool may_be_time) {
  ++texts_;
  if (may_be_time && (texts_ <= texts_before_a_date || stamps_ > 0)) add_stamp(index, line, text);
  if (is_prose_) return;
  put_at(labels_, index, book_.number_of(text), no_value);
  is_prose_ = std::isnan(labels_.back());
}

void TextDraft::add_stamp(std::size_t index, std::size_t line, std::string_view text) {
  const std::optional<Stamp> stamp = parse_stamp(text);
  stamps_ += stamp ? 1 : 0;
  for (std::size_t order = 0; order < readings_.size(); ++order) {
    Reading& reading = readings_.at(order);
    const double time = stamp ? stamp->readings.at(order) : no_value;
    if (!stamp || std::isnan(time)) {
      ++reading.failures;
      reading.failure.see(line, text);
      continue;
    }
    if (!reading.is_own && order > 0 && time == stamp->readings[0]) continue;
    if (!std::exchange(reading.is_own, true) && order > 0) reading.times = readings_[0].times;
    put_at(reading.times, index, time, no_value);
  }
  if (!stamp) return;
  if (stamp->zone) last_zone_ = stamp->zone;
  if (const double zone = stamp->zone.value_or(0); zone != 0) put_at(zones_, index, zone, 0);
  if (first_in_doubt_.empty() && stamp->readings[0] != stamp->readings[1]) first_in_doubt_ = text;
}

const std::vector<double>& TextDraft::times(DateOrder order) const {
  const Reading& reading = readings_.at(static_cast<std::size_t>(order));
  return reading.is_own ? reading.times : readings_[0].times;
}

DateOrder TextDraft::likeliest_order() const {
  const std::size_t fewest = std::ranges::min_element(readings_, {}, &Reading::failures)->failures;
  std::optional<DateOrder> best;
  for (std::size_t i = 0; i < readings_.size(); ++i) {
    const auto order = static_cast<DateOrder>(i);
    if (readings_.at(i).failures > fewest || (best && !readings_.at(i).is_own)) continue;
    if (!best || unevenness(times(order)) < 0.7 * unevenness(times(*best))) best = order;
  }
  return best.value_or(DateOrder::day_first);
}

void TextDraft::finish_times(Column& column, DateOrder order, bool is_chosen) const {
  Spelling& spelling = column.spelling;
  spelling.kind = order == DateOrder::time_of_day ? Content::times_of_day : Content::dates;
  spelling.order = order;
  column.values = times(order);
  // The days of a market are written as midnight in its zone, and are still days.
  spelling.ignores_zone = std::ranges::none_of(
      column.values, [](double time) { return std::abs(std::fmod(time, seconds_in_a_day)) > 0; });
  if (!spelling.ignores_zone) column.zones = zones_;
  for (std::size_t row = 0; row < std::min(column.zones.size(), column.values.size()); ++row)
    column.values[row] -= column.zones[row];
  spelling.zone = last_zone_;
  spelling.order_mark = mark_in_date(first_in_doubt_);

  const bool is_in_doubt = !first_in_doubt_.empty() && order != DateOrder::time_of_day &&
                           readings_[0].failures == readings_[1].failures;
  if (is_chosen || (!is_in_doubt && order != DateOrder::year_first)) return;
  column.doubt = fmt::format(
      R"(The order of day and month in {} is ambiguous, as in {}. It is read as {}; if that is wrong, set dates (--dates) to "{}".)",
      column.name, first_in_doubt_, date_order_names.at(static_cast<std::size_t>(order)),
      date_order_names.at(order == DateOrder::day_first ? 1 : 0));
}

void TextDraft::finish_labels(Column& column) {
  labels_.resize(std::max(labels_.size(), column.values.size()), no_value);
  for (std::size_t row = 0; row < column.values.size() && !is_prose_; ++row) {
    if (std::isnan(column.values[row]) || !std::isnan(labels_[row])) continue;
    labels_[row] = book_.number_of(fmt::to_string(column.values[row]));
    is_prose_ = std::isnan(labels_[row]);
  }
  column.spelling.kind = is_prose_ ? Content::prose : Content::labels;
  if (is_prose_) return;
  column.values = std::move(labels_);
  column.spelling.labels = book_.labels();
}

Sighting TextDraft::finish(Column& column, std::size_t rows, std::optional<DateOrder> chosen) && {
  DateOrder order = likeliest_order();
  if (order != DateOrder::time_of_day) order = chosen.value_or(order);
  const bool has_times = 10 * stamps_ >= 9 * texts_;
  has_times ? finish_times(column, order, chosen.has_value()) : finish_labels(column);
  if (!column.values.empty()) column.values.resize(rows, no_value);
  return has_times ? readings_.at(static_cast<std::size_t>(order)).failure : Sighting();
}

}  // namespace kafbench::datasets
