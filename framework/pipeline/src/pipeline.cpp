#include <base/median.hpp>
#include <pipeline/pipeline.hpp>

namespace kafbench::pipeline {

Pipeline::Pipeline(Layout layout, const datasets::Table& table,
                   std::span<const std::uint32_t> known)
    : layout_(std::move(layout)), standardizers_(layout_.dimension()) {
  if (layout_.center != Center::none) center_ = find_center(table, known);
  for (std::size_t index = 0; index < standardizers_.size() && layout_.standardize; ++index) {
    datasets::Moments values;
    for (const std::size_t row : known) {
      if (const double value = raw_input(table, row, index); !std::isnan(value)) values.add(value);
    }
    standardizers_[index] =
        Standardizer(values, extent(table, known, index), layout_.rescaling != Rescaling::never);
    if (standardizers_[index].is_watching()) watched_.push_back(index);
  }
}

Pipeline::Pipeline(const State& state) : layout_(state.layout), center_(state.center) {
  for (const Standardizer::State& one : state.standardizers) {
    if (standardizers_.emplace_back(one).is_watching())
      watched_.push_back(standardizers_.size() - 1);
  }
}

Pipeline::State Pipeline::state() const {
  State state{.layout = layout_, .center = center_};
  for (const Standardizer& one : standardizers_) state.standardizers.push_back(one.state());
  return state;
}

double Pipeline::find_center(const datasets::Table& table,
                             std::span<const std::uint32_t> known) const {
  datasets::Moments moments;
  std::vector<double> targets;
  for (const std::size_t row : known) {
    const double learned = target(table, row).learned;
    layout_.center == Center::mean ? moments.add(learned) : targets.push_back(learned);
  }
  return targets.empty() ? moments.mean() : base::median(std::move(targets));
}

Pipeline Pipeline::for_one_series() const {
  Pipeline one = *this;
  one.layout_.series = 1;
  one.layout_.truth.reset();
  return one;
}

Pipeline Pipeline::with_first_input() const {
  Pipeline narrow = *this;
  narrow.layout_.inputs.resize(1);
  narrow.layout_.embedding = 1;
  narrow.standardizers_.resize(1);
  std::erase_if(narrow.watched_, [](std::size_t index) { return index > 0; });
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
  std::size_t index = 0;
  for (const Input& term : layout_.inputs) {
    for (std::size_t back = 0; back < layout_.embedding; ++back, ++index) {
      const double value = layout_.read(table, row, term, back);
      input[index] =
          term.weight * (layout_.standardize ? standardizers_[index](seen, value) : value);
    }
  }
}

double Pipeline::scaled(std::size_t index, std::size_t seen, double value) const {
  return layout_.inputs[index / layout_.embedding].weight * standardizers_[index](seen, value);
}

Pipeline::Target Pipeline::target(const datasets::Table& table, std::size_t row) const {
  const double observed = table.columns[layout_.target].values[layout_.target_row(row)];
  const std::optional<double> base = layout_.base(table, row);
  return {observed - base.value_or(observed) - center_, base.value_or(0) + center_};
}

double Pipeline::target_in_row(const datasets::Table& table, std::size_t row) const {
  const std::vector<double>& targets = table.columns[layout_.target].values;
  if (!layout_.is_differenced()) return targets[row] - center_;
  return layout_.has_past(row) ? targets[row] - targets[row - layout_.rows_ahead()] - center_
                               : datasets::no_value;
}

Extent Pipeline::extent(const datasets::Table& table, std::span<const std::uint32_t> rows,
                        std::size_t index) const {
  Input source = layout_.inputs[index / layout_.embedding];
  if (source.kind == Input::Kind::change) source.kind = Input::Kind::value;
  const Layout levels{.horizon = layout_.horizon, .series = layout_.series};
  Extent found;
  for (const std::size_t row : rows)
    found.add(raw_input(table, row, index),
              levels.read(table, row, source, index % layout_.embedding));
  return found;
}

bool Pipeline::is_sound(std::size_t columns) const {
  constexpr std::size_t far = 100'000;
  const auto fits = [&](const Input& input) { return input.column < columns && input.lag < far; };
  const std::vector<std::size_t> measured = layout_.measured_columns();
  const auto is_measured = [&](std::size_t column) {
    return std::ranges::count(measured, column) > 0;
  };
  const std::optional<LocalLags>& lags = layout_.local_lags;
  if (lags && (lags->time_column != columns - 2 || !(lags->step >= 1))) return false;
  return std::ranges::all_of(layout_.per_series, is_measured) && layout_.series == 1 &&
         layout_.target < columns && layout_.horizon >= 0 && layout_.steps_ahead() < far &&
         layout_.embedding > 0 && layout_.embedding < far &&
         std::ranges::all_of(layout_.inputs, fits) && standardizers_.size() == layout_.dimension();
}

}  // namespace kafbench::pipeline
