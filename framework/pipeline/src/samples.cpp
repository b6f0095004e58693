#include <pipeline/samples.hpp>

namespace kafbench::pipeline {

Samples::Samples(datasets::SharedTable table, Layout layout, std::shared_ptr<const Rows> rows,
                 std::size_t known, Arrivals arrivals)
    : table_(std::move(table)),
      rows_(std::move(rows)),
      arrivals_(std::move(arrivals)),
      known_(known),
      pipeline_(std::move(layout), *table_, known_rows()) {
  std::vector<double> watched;
  for (std::size_t n = known_; n < size() && pipeline_.is_watching(); ++n) {
    pipeline_.read_watched(*table_, (*rows_)[n], watched);
    pipeline_.see(n, watched);
  }
}

void Samples::read(std::size_t first, std::size_t count, Block& block) const {
  const std::size_t dimension = layout().dimension();
  const std::vector<double>& truths =
      table_->columns[layout().truth.value_or(layout().target)].values;
  const bool waits = layout().rescaling == Rescaling::once_learned;
  block.inputs.resize(count * dimension);
  for (auto* entries : {&block.targets, &block.offsets, &block.observed, &block.truths})
    entries->resize(count);
  for (std::size_t n = 0; n < count; ++n) {
    const std::size_t row = (*rows_)[first + n];
    const std::size_t seen = waits ? known_before(arrivals_, first + n) : first + n;
    pipeline_.make_input(*table_, row, seen, block.inputs.data() + n * dimension);
    const Pipeline::Target target = pipeline_.target(*table_, row);
    block.observed[n] = target.observed;
    block.targets[n] = target.learned;
    block.offsets[n] = target.offset;
    block.truths[n] = truths[layout().target_row(row)];
  }
}

}  // namespace kafbench::pipeline
