#include <pipeline/free_run.hpp>
#include <pipeline/holds.hpp>

namespace kafbench::pipeline {

namespace {

// For each series, the first row whose target is hidden.
std::vector<std::size_t> first_hidden_rows(const Samples& samples, std::size_t first,
                                           std::size_t given) {
  const Layout& layout = samples.layout();
  const std::size_t start = layout.start_of(samples.target_row(first));
  std::vector<std::size_t> rows(layout.series, SIZE_MAX);
  // One that starts later needs a past for its first sample.
  for (std::size_t n = samples.size(); n-- > first;)
    rows[samples.target_row(n) % layout.series] = samples.target_row(n);
  for (std::size_t series = 0; start > 0 && given > 0 && series < layout.series; ++series)
    rows[series] = start + series + given * layout.series;
  for (std::size_t n = 0; n < first; ++n) {
    if (const std::size_t row = samples.target_row(n); row >= start)
      rows[row % layout.series] = row + (given + 1) * layout.series;
  }
  return rows;
}

}  // namespace

std::vector<Bounds> feedback_limits(const Samples& samples, std::size_t end) {
  std::vector<Bounds> limits;
  for (const Output& output : samples.pipeline().outputs()) {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (std::size_t n = 0; n < end; ++n) {
      const std::size_t row = samples.target_row(n);
      if (samples.prepared().is_wild(row, output.lane.column)) continue;
      low = std::min(low, samples.table()->at(output.lane, row));
      high = std::max(high, samples.table()->at(output.lane, row));
    }
    limits.push_back(feedback_limits(low, high));
  }
  return limits;
}

FreeRun::FreeRun(Samples samples, std::size_t first, std::size_t given, std::vector<Bounds> limits)
    : samples_(std::move(samples)),
      limits_(std::move(limits)),
      table_(std::make_shared<datasets::Table>(
          copy_for(*samples_.prepared_.table, samples_.layout()))),
      blank_from_(first_hidden_rows(samples_, first, given)),
      latest_(blank_from_.size() * samples_.outputs(), datasets::no_value) {
  const Layout& layout = samples_.layout();
  for (std::size_t k = 0; k < samples_.outputs(); ++k) {
    std::vector<double>& values = (*table_)[samples_.pipeline().outputs()[k].lane];
    for (std::size_t row = 0; row < values.size(); ++row) {
      const std::size_t series = row % layout.series;
      if (row >= blank_from_[series]) values[row] = datasets::no_value;
      if (!std::isnan(values[row])) latest_[series * samples_.outputs() + k] = values[row];
    }
  }
  Prepared& prepared = samples_.prepared_;
  std::erase_if(prepared.wild, [&](const WildCell& cell) {
    return layout.is_target(cell.column) && cell.row >= blank_from_[cell.row % layout.series];
  });
  if (!prepared.units.empty()) withdraw_late_units();
  // last() goes back to a value that was really known, so this comes before any stand-in.
  note_ages(*table_, layout, held_columns(layout));
  prepared.table = table_;
  samples_.hides_targets_ = true;
}

// A series that would find its unit only from hidden targets never has one, so its answer stays the
// last target that is known.
void FreeRun::withdraw_late_units() {
  Prepared& prepared = samples_.prepared_;
  const std::size_t all = blank_from_.size();
  for (std::size_t series = 0; series < all; ++series) {
    std::optional<std::size_t>& rows = prepared.units[series].rows;
    if (rows > blank_from_[series] / all) rows.reset();
  }
  datasets::Table unscaled = *prepared.unscaled;
  for (const Output& output : samples_.pipeline().outputs()) {
    std::vector<double>& values = unscaled[output.lane];
    for (std::size_t row = 0; row < values.size(); ++row) {
      if (row >= blank_from_[row % all])
        values[row] = row < all ? datasets::no_value : values[row - all];
    }
  }
  prepared.unscaled = std::make_shared<const datasets::Table>(std::move(unscaled));
}

// A row that makes no sample has no prediction, so the one before it stands in.
void FreeRun::fill_up_to(std::size_t row) {
  const std::size_t all = blank_from_.size();
  for (std::size_t& next = blank_from_[row % all]; next < row; next += all) {
    for (std::size_t k = 0; k < samples_.outputs(); ++k) {
      std::vector<double>& values = (*table_)[samples_.pipeline().outputs()[k].lane];
      if (!values.empty()) values[next] = latest_[row % all * samples_.outputs() + k];
    }
  }
}

std::size_t FreeRun::prepare(std::size_t first, std::size_t end) {
  const Layout& layout = samples_.layout();
  const std::size_t row = samples_.target_row(first);
  fill_up_to(row);
  if (!layout.shows_past_targets() && layout.per_series.empty() && layout.repeated_period == 0)
    return end;
  std::size_t stop = first + 1;
  while (layout.series == 1 && stop < end && samples_.target_row(stop) < row + layout.steps_ahead())
    ++stop;
  return stop;
}

std::size_t FreeRun::feed_back(std::size_t first, std::span<const double> predictions) {
  const std::size_t outputs = samples_.outputs();
  const std::size_t all = blank_from_.size();
  const std::vector<SeriesUnit>& units = samples_.prepared_.units;
  std::size_t limited = 0;
  for (std::size_t n = 0; n < predictions.size() / outputs; ++n) {
    const std::size_t row = samples_.target_row(first + n);
    fill_up_to(row);
    bool is_limited = false;
    for (std::size_t k = 0; k < outputs; ++k) {
      const double held = limits_[k].hold(predictions[n * outputs + k]);
      is_limited = is_limited || is_held_by(limits_[k], predictions[n * outputs + k]);
      latest_[row % all * outputs + k] =
          units.empty() ? held : units[row % all].scaled(samples_.pipeline(), k, held);
    }
    fill_up_to(row + all);
    limited += is_limited && samples_.layout().shows_past_targets() ? 1 : 0;
  }
  return limited;
}

}  // namespace kafbench::pipeline
