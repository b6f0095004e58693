#include <algorithm>
#include <cmath>
#include <pipeline/lines.hpp>

namespace kafbench::pipeline {
namespace {

// Shorter lines have their statistics taken lag by lag, whose rounding is as it always was.
constexpr std::size_t long_line = 32;

// Adds the values of one input to statistics.
class Tallier {
 public:
  Tallier(const Layout& layout, const datasets::Table& table, const Slot& slot)
      : layout_(layout),
        table_(table),
        levels_(layout.bare()),
        input_(layout.inputs[slot.input]),
        source_(input_),
        is_imaginary_(slot.is_imaginary) {
    if (source_.kind == Input::Kind::change) source_.kind = Input::Kind::value;
  }

  void add(std::size_t row, std::size_t back, Statistics& statistics) const {
    const double value = layout_.read(table_, row, input_, back, is_imaginary_);
    if (std::isnan(value)) return;
    statistics.moments.add(value);
    statistics.extent.add(value, levels_.read(table_, row, source_, back, is_imaginary_));
  }

 private:
  const Layout& layout_;
  const datasets::Table& table_;
  Layout levels_;
  const Input& input_;
  Input source_;
  bool is_imaginary_;
};

// Over `count` consecutive rows that end at `last`, lag l has the values from l to l + count rows
// before that. Some lags that are at most `count` apart all have the values in the middle, and each
// has some more at either end, which grow or shrink by one from lag to lag.
void add_run(const Tallier& tallier, std::size_t last, std::size_t count,
             std::span<Statistics> by_lag) {
  for (std::size_t first = 0; first < by_lag.size(); first += count) {
    const std::size_t end = std::min(first + count, by_lag.size());
    Statistics newer;
    for (std::size_t back = end; back < first + count; ++back) tallier.add(last, back, newer);
    for (std::size_t lag = end; lag-- > first;) {
      tallier.add(last, lag, newer);
      by_lag[lag].add(newer);
    }
    Statistics older;
    for (std::size_t lag = first + 1; lag < end; ++lag) {
      tallier.add(last, lag + count - 1, older);
      by_lag[lag].add(older);
    }
  }
}

void add_line(const Layout& layout, const datasets::Table& table,
              std::span<const std::uint32_t> rows, const Line& line, std::span<Statistics> all) {
  for (std::size_t part = 0; part < line.parts; ++part) {
    const Tallier tallier(layout, table, {.input = line.input, .is_imaginary = part > 0});
    std::vector<Statistics> by_lag(line.lags);
    for (std::span rest = rows; !rest.empty();) {
      const std::size_t count = consecutive_rows(rest, layout);
      add_run(tallier, rest[count - 1], count, by_lag);
      rest = rest.subspan(count);
    }
    for (std::size_t lag = 0; lag < line.lags; ++lag)
      all[line.first_slot + lag * line.parts + part] = std::move(by_lag[lag]);
  }
}

}  // namespace

std::vector<Line> lines_of(const Layout& layout) {
  if (layout.series > 1) return {};
  if (layout.is_delay_line())
    return {
        {.lags = layout.inputs.size() * layout.embedding, .parts = layout.parts(layout.inputs[0])}};
  std::vector<Line> lines;
  for (std::size_t i = 0, slot = 0; i < layout.inputs.size(); ++i) {
    if (!layout.is_signal(layout.inputs[i])) return {};
    slot +=
        lines.emplace_back(Line{i, slot, layout.embedding, layout.parts(layout.inputs[i])}).slots();
  }
  return lines;
}

std::size_t consecutive_rows(std::span<const std::uint32_t> rows, const Layout& layout) {
  const auto last = std::ranges::adjacent_find(rows, [&](std::size_t row, std::size_t next) {
    return next != row + 1 || next == layout.test_start;
  });
  return std::min<std::size_t>(last - rows.begin() + 1, rows.size());
}

Statistics statistics_of(const Layout& layout, const datasets::Table& table,
                         std::span<const std::uint32_t> rows, const Slot& slot) {
  const Tallier tallier(layout, table, slot);
  Statistics found;
  for (const std::size_t row : rows) tallier.add(row, slot.back, found);
  return found;
}

std::vector<Statistics> statistics_of(const Layout& layout, const datasets::Table& table,
                                      std::span<const std::uint32_t> rows) {
  const std::vector<Line> lines = lines_of(layout);
  std::vector<Statistics> all;
  if (!lines.empty() && lines[0].lags >= long_line && std::ranges::is_sorted(rows)) {
    all.resize(layout.dimension());
    for (const Line& line : lines) add_line(layout, table, rows, line, all);
  } else {
    for (const Slot& slot : layout.slots()) all.push_back(statistics_of(layout, table, rows, slot));
  }
  return all;
}

}  // namespace kafbench::pipeline
