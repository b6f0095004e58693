#include <cmath>
#include <pipeline/samples.hpp>

namespace kafbench::pipeline {

Samples::Samples(datasets::SharedTable table, Layout layout, std::shared_ptr<const Rows> rows,
                 std::size_t known, Arrivals arrivals)
    : table_(std::move(table)),
      rows_(std::move(rows)),
      arrivals_(std::move(arrivals)),
      known_(known) {
  Rows targets;
  for (const std::size_t row : std::span(*rows_).first(known_))
    targets.push_back(static_cast<std::uint32_t>(layout.target_row(row)));
  starts_ = find_starts(*table_, layout, targets);
  prepare_table(layout);
  for (std::size_t n = 0; n < known_ && withholds_any(); ++n) {
    if (!is_withheld(n)) known_rows_.push_back((*rows_)[n]);
  }
  pipeline_ = Pipeline(std::move(layout), *prepared_.table, known_rows());
  std::vector<double> watched;
  for (std::size_t n = known_; n < size() && pipeline_.is_watching(); ++n) {
    if (is_withheld(n)) continue;
    pipeline_.read_watched(*prepared_.table, (*rows_)[n], watched);
    pipeline_.see(n, watched);
  }
}

Samples Samples::on(datasets::SharedTable table, std::shared_ptr<const Rows> rows) const {
  Samples other = *this;
  other.table_ = std::move(table);
  other.rows_ = std::move(rows);
  other.prepare_table(layout());
  return other;
}

Samples Samples::with_first_input() const {
  Samples narrow = *this;
  narrow.pipeline_ = pipeline_.with_first_input();
  return narrow;
}

void Samples::prepare_table(const Layout& layout) {
  prepared_ = prepare(table_, layout, starts_);
  is_withheld_.clear();
  if (prepared_.table == table_) return;
  std::vector<bool> has_stand_in(table_->rows());  // by the row of a sample's target
  const std::vector<Cells> read = layout.cells();
  for (const WildCell& cell : prepared_.wild) {
    for (const Cells& cells : read) {
      for (std::size_t back = cells.nearest; cells.column == cell.column && back <= cells.furthest;
           ++back) {
        const std::size_t row = cell.row + back * layout.series;
        if (row < has_stand_in.size() && layout.start_of(row) <= cell.row) has_stand_in[row] = true;
      }
    }
  }
  for (const std::size_t row : *rows_) {
    const std::size_t at = layout.target_row(row);
    const bool lacks_unit =
        !prepared_.units.empty() &&
        !prepared_.units[at % layout.series].serves(at / layout.series, layout.steps_ahead());
    is_withheld_.push_back(has_stand_in[at] || lacks_unit);
  }
}

double Samples::target_in_row(std::size_t row) const {
  const std::size_t base = layout().is_differenced() ? row - layout().rows_ahead() : row;
  if (prepared_.is_wild(row, layout().target) || prepared_.is_wild(base, layout().target))
    return datasets::no_value;
  return pipeline_.target_in_row(*prepared_.table, row);
}

// For sample n of the block, whose target is in this row.
void Samples::restore_unit(std::size_t row, std::size_t n, Block& block) const {
  const Layout& own = layout();
  const SeriesUnit& unit = prepared_.units[row % own.series];
  const double last = own.has_past(row)
                          ? prepared_.table->columns[own.target].values[row - own.rows_ahead()]
                          : datasets::no_value;
  unit.restore(row / own.series, own.steps_ahead(), last,
               std::span(block.inputs).subspan(n * own.dimension(), own.dimension()),
               block.factors[n], block.offsets[n]);
}

// Until the test set has shown a target at this place in the period, the baseline still holds one
// from the training rows. Its answer is then replaced by the last known target, or else by 0.
void Samples::forget_training(std::size_t row, std::size_t n, Block& block) const {
  const Layout& own = layout();
  const auto latest = [&](std::size_t period, const auto& target_in) {
    const std::size_t nearest = (own.steps_ahead() + period - 1) / period * period;
    for (std::size_t back = nearest; own.test_start + back * own.series <= row; back += period) {
      if (const double target = target_in(row - back * own.series); !std::isnan(target))
        return std::optional(target);
    }
    return std::optional<double>();
  };
  if (latest(own.repeated_period, [&](std::size_t at) { return target_in_row(at); })) return;
  block.factors[n] = 0;
  block.offsets[n] =
      latest(1, [&](std::size_t at) { return table_->columns[own.target].values[at]; }).value_or(0);
}

void Samples::read(std::size_t first, std::size_t count, Block& block) const {
  const std::size_t dimension = layout().dimension();
  const std::vector<double>& truths =
      table_->columns[layout().truth.value_or(layout().target)].values;
  const bool waits = layout().rescaling == Rescaling::once_learned;
  const std::vector<double>& observed = table_->columns[layout().target].values;
  block.inputs.resize(count * dimension);
  block.factors.assign(count, 1);
  for (auto* entries : {&block.targets, &block.offsets, &block.observed, &block.truths})
    entries->resize(count);
  for (std::size_t n = 0; n < count; ++n) {
    const std::size_t row = (*rows_)[first + n];
    const std::size_t seen = waits ? known_before(arrivals_, first + n) : first + n;
    pipeline_.make_input(*prepared_.table, row, seen, block.inputs.data() + n * dimension);
    const Pipeline::Target target = pipeline_.target(*prepared_.table, row);
    block.observed[n] = observed[layout().target_row(row)];
    block.targets[n] = target.learned;
    block.offsets[n] = target.offset;
    block.truths[n] = truths[layout().target_row(row)];
    if (!prepared_.units.empty()) restore_unit(layout().target_row(row), n, block);
    if (layout().repeated_period > 0 && row >= layout().test_start)
      forget_training(layout().target_row(row), n, block);
  }
}

}  // namespace kafbench::pipeline
