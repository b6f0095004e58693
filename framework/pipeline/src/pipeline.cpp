#include <pipeline/pipeline.hpp>

namespace kafbench::pipeline {

Pipeline::Pipeline(Layout layout, const datasets::Table& table,
                   std::span<const std::uint32_t> known)
    : layout_(std::move(layout)), standardizers_(layout_.dimension()) {
  if (layout_.center_target) {
    datasets::Moments targets;
    for (const std::size_t row : known) targets.add(target(table, row).learned);
    target_mean_ = targets.mean();
  }
  for (std::size_t index = 0; index < standardizers_.size() && layout_.standardize; ++index) {
    datasets::Moments values;
    for (const std::size_t row : known) {
      if (const double value = raw_input(table, row, index); !std::isnan(value)) values.add(value);
    }
    standardizers_[index] = Standardizer(values, extent(table, known, index));
    if (layout_.keeps_learning && standardizers_[index].may_move()) watched_.push_back(index);
  }
}

Pipeline Pipeline::for_one_series() const {
  Pipeline one = *this;
  one.layout_.series = 1;
  one.layout_.truth.reset();
  return one;
}

void Pipeline::see(const datasets::Table& table, std::size_t row, std::size_t sample) {
  for (const std::size_t index : watched_)
    standardizers_[index].see(sample, raw_input(table, row, index));
}

void Pipeline::make_input(const datasets::Table& table, std::size_t row, std::size_t sample,
                          double* input) const {
  std::size_t index = 0;
  for (const Input& term : layout_.inputs) {
    for (std::size_t back = 0; back < layout_.embedding; ++back, ++index) {
      const double value = layout_.read(table, row, term, back);
      input[index] =
          term.weight * (layout_.standardize ? standardizers_[index](sample, value) : value);
    }
  }
}

double Pipeline::scaled(std::size_t index, std::size_t sample, double value) const {
  return layout_.inputs[index / layout_.embedding].weight * standardizers_[index](sample, value);
}

Pipeline::Target Pipeline::target(const datasets::Table& table, std::size_t row) const {
  const double observed = table.columns[layout_.target].values[layout_.target_row(row)];
  const std::optional<double> base = layout_.base(table, row);
  return {observed, observed - base.value_or(observed) - target_mean_,
          base.value_or(0) + target_mean_};
}

double Pipeline::target_in_row(const datasets::Table& table, std::size_t row) const {
  const std::vector<double>& targets = table.columns[layout_.target].values;
  if (!layout_.is_differenced()) return targets[row] - target_mean_;
  return row < layout_.delay() ? datasets::no_value
                               : targets[row] - targets[row - layout_.delay()] - target_mean_;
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
  return layout_.series == 1 && layout_.target < columns && layout_.horizon >= 0 &&
         layout_.steps_ahead() < far && layout_.embedding > 0 && layout_.embedding < far &&
         std::ranges::all_of(layout_.inputs, fits) &&
         standardizers_.size() == layout_.dimension() &&
         std::ranges::all_of(watched_, [&](std::size_t i) { return i < standardizers_.size(); });
}

}  // namespace kafbench::pipeline
