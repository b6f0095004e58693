#include <cmath>
#include <pipeline/samples.hpp>

namespace kafbench::pipeline {
namespace {

// The layout was made for one table, and another run's may differ.
void check_imaginary_parts(const datasets::Table& table, const Layout& layout) {
  const auto check = [&](std::size_t column, bool is_complex) {
    if (!is_complex && table.columns[column].is_complex())
      throw datasets::DataError('"' + table.columns[column].name +
                                "\" is complex here, but real in the first run's training rows");
  };
  for (const Input& input : layout.inputs) check(input.column, input.is_complex);
  for (const Target& target : layout.targets) {
    check(target.column, target.is_complex);
    check(target.scored(), target.is_complex);
  }
}

}  // namespace

Arrivals arrivals_at(const Arrivals& arrivals, std::size_t index, std::size_t leads) {
  if (!arrivals || leads == 1) return arrivals;
  const std::size_t length = arrivals->size() / leads;
  const std::span own = std::span(*arrivals).subspan(index * length, length);
  std::uint32_t next = 0;
  if (std::ranges::all_of(own, [&](std::uint32_t known) { return known == next++; }))
    return nullptr;
  return std::make_shared<const std::vector<std::uint32_t>>(own.begin(), own.end());
}

Arrivals join_arrivals(std::span<const Arrivals> of_leads, std::size_t samples) {
  if (of_leads.size() == 1) return of_leads[0];
  std::vector<std::uint32_t> all;
  for (const Arrivals& own : of_leads) {
    for (std::size_t n = 0; n <= samples; ++n)
      all.push_back(static_cast<std::uint32_t>(known_before(own, n)));
  }
  return std::make_shared<const std::vector<std::uint32_t>>(std::move(all));
}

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
  fit(std::move(layout));
  if (this->layout().first_lead == 0) return;
  const std::vector<std::ptrdiff_t> leads = this->layout().leads();
  for (const std::ptrdiff_t lead : leads) {
    Samples one = for_lead(lead);
    one.arrivals_ = arrivals_at(arrivals_, leads.back() - lead, leads.size());
    one.fit(this->layout().at_lead(lead));
    leads_.push_back(std::make_shared<const Samples>(std::move(one)));
  }
}

// With the rows of that lead, and as yet this pipeline.
Samples Samples::for_lead(std::ptrdiff_t lead) const {
  Samples one = *this;
  one.leads_.clear();
  one.rows_ = std::make_shared<const Rows>(rows_at_lead(*rows_, layout(), lead));
  one.mark_withheld(layout().at_lead(lead));
  return one;
}

void Samples::fit(Layout layout) {
  known_rows_.clear();
  for (std::size_t n = 0; n < known_ && withholds_any(); ++n) {
    if (!is_withheld(n)) known_rows_.push_back((*rows_)[n]);
  }
  pipeline_ = Pipeline(std::move(layout), *prepared_.table, known_rows());
  if (!pipeline_.may_change(*prepared_.table, std::span(*rows_).subspan(known_))) return;
  std::vector<double> watched;
  for (std::size_t n = known_; n < size(); ++n) {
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
  for (std::shared_ptr<const Samples>& own : other.leads_) {
    Samples one = other.for_lead(own->layout().horizon);
    std::tie(one.arrivals_, one.known_rows_, one.pipeline_) =
        std::tie(own->arrivals_, own->known_rows_, own->pipeline_);
    own = std::make_shared<const Samples>(std::move(one));
  }
  return other;
}

Samples Samples::with_first_input() const {
  Samples narrow = *this;
  narrow.pipeline_ = pipeline_.with_first_input();
  return narrow;
}

void Samples::prepare_table(const Layout& layout) {
  check_imaginary_parts(*table_, layout);
  prepared_ = prepare(table_, layout, starts_);
  mark_withheld(layout);
}

void Samples::mark_withheld(const Layout& layout) {
  is_withheld_.clear();
  if (prepared_.wild.empty() && prepared_.units.empty()) return;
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

double Samples::target_in_row(std::size_t row, std::size_t output) const {
  const std::size_t base = layout().is_differenced() ? row - layout().rows_ahead() : row;
  const std::size_t column = pipeline_.outputs()[output].lane.column;
  if (prepared_.is_wild(row, column) || prepared_.is_wild(base, column)) return datasets::no_value;
  return pipeline_.target_in_row(*prepared_.table, row, output);
}

// For the sample whose target is in this row.
void Samples::restore_unit(std::size_t row, SeriesUnit::Sample sample) const {
  const Layout& own = layout();
  const SeriesUnit& unit = prepared_.units[row % own.series];
  std::vector<double> last;
  if (own.has_past(row) && !unit.serves(row / own.series, own.steps_ahead())) {
    for (const Output& output : pipeline_.outputs())
      last.push_back(prepared_.unscaled->at(output.lane, row - own.rows_ahead()));
  }
  sample.unscaled = last;
  unit.restore(pipeline_, *prepared_.table, row, row / own.series, sample);
}

// Until the test set has shown a target at this place in the period, the baseline still holds one
// from the training rows. Its answer is then replaced by the last known target, or else by 0.
void Samples::forget_training(std::size_t row, std::size_t output, double& factor,
                              double& offset) const {
  const Layout& own = layout();
  const auto latest = [&](std::size_t period, const auto& target_in) {
    const std::size_t nearest = (own.steps_ahead() + period - 1) / period * period;
    for (std::size_t back = nearest; own.test_start + back * own.series <= row; back += period) {
      if (const double target = target_in(row - back * own.series); !std::isnan(target))
        return std::optional(target);
    }
    return std::optional<double>();
  };
  if (latest(own.repeated_period, [&](std::size_t at) { return target_in_row(at, output); }))
    return;
  const datasets::Lane lane = pipeline_.outputs()[output].lane;
  factor = 0;
  const datasets::Table& seen = hides_targets_ ? *prepared_.table : *table_;
  offset = latest(1, [&](std::size_t at) { return seen.at(lane, at); }).value_or(0);
}

void Samples::read(std::size_t first, std::size_t count, Block& block) const {
  read_inputs(first, count, block);
  read_targets(first, count, block);
}

std::size_t Samples::count_on_line(std::size_t first, std::size_t count) const {
  if (!pipeline_.is_on_line()) return 0;
  for (std::size_t n = 0; withholds_any() && n < count; ++n) {
    if (is_withheld(first + n)) count = n;
  }
  return consecutive_rows(std::span(*rows_).subspan(first, count), layout());
}

void Samples::read_line(std::size_t first, std::size_t count, Block& block) const {
  if (count > 0)
    pipeline_.make_line(*prepared_.table, (*rows_)[first + count - 1], count, block.inputs);
  read_targets(first, count, block);
}

void Samples::read_inputs(std::size_t first, std::size_t count, Block& block) const {
  const bool waits = layout().rescaling == Rescaling::once_learned;
  const std::span rows = std::span(*rows_).subspan(first, count);
  block.inputs.resize(count * dimension());
  for (std::size_t n = 0; n < count;) {
    const std::size_t end = n + consecutive_rows(rows.subspan(n), layout());
    if (end > n + 1 && pipeline_.make_inputs(*prepared_.table, rows[end - 1], end - n, block.room,
                                             block.inputs.data() + n * dimension()))
      n = end;
    for (; n < end; ++n) {
      const std::size_t seen = waits ? known_before(arrivals_, first + n) : first + n;
      pipeline_.make_input(*prepared_.table, rows[n], seen, block.inputs.data() + n * dimension());
    }
  }
}

// It also blanks the input of a series that has no unit yet.
void Samples::read_targets(std::size_t first, std::size_t count, Block& block) const {
  const Layout& own = layout();
  const std::size_t width = outputs();
  block.factors.assign(count * width, 1);
  for (auto* entries : {&block.targets, &block.offsets, &block.observed, &block.truths})
    entries->resize(count * width);
  const std::span rows = std::span(*rows_).subspan(first, count);
  for (std::size_t k = 0; k < width; ++k) {
    const auto [target, lane] = pipeline_.outputs()[k];
    const datasets::Lane truth{own.targets[target].scored(), lane.is_imaginary};
    for (std::size_t n = 0, at = k; n < count; ++n, at += width) {
      const Pipeline::Aim aim = pipeline_.target(*prepared_.table, rows[n], k);
      block.targets[at] = aim.learned;
      block.offsets[at] = aim.offset;
      block.observed[at] = table_->at(lane, own.target_row(rows[n]));
      block.truths[at] = table_->at(truth, own.target_row(rows[n]));
    }
  }
  for (std::size_t n = 0; n < count && (!prepared_.units.empty() || own.repeated_period > 0); ++n) {
    const std::size_t row = own.target_row(rows[n]);
    const std::span factors = std::span(block.factors).subspan(n * width, width);
    const std::span offsets = std::span(block.offsets).subspan(n * width, width);
    if (!prepared_.units.empty())
      restore_unit(
          row, {std::span(block.inputs).subspan(n * dimension(), dimension()), factors, offsets});
    for (std::size_t k = 0; k < width && own.repeated_period > 0 && rows[n] >= own.test_start; ++k)
      forget_training(row, k, factors[k], offsets[k]);
  }
}

}  // namespace kafbench::pipeline
