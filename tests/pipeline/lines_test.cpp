// Whatever is read or tallied for a whole delay line must equal what its lags give one by one.
#include <base/random.hpp>
#include <pipeline/samples.hpp>

#include "support/checks.hpp"

using namespace kafbench;
using namespace kafbench::pipeline;
using namespace kafbench::test;

namespace {

// A signal with gaps, a complex one, one of two values that later leaps, and a target.
datasets::SharedTable signals_table() {
  base::Random random(1);
  datasets::Table table{.columns = std::vector<datasets::Column>(4)};
  for (std::size_t n = 0; n < 700; ++n) {
    table.columns[0].values.push_back(n == 200 || n == 260 || n == 520 ? datasets::no_value
                                                                       : 50 + random.normal());
    table.columns[1].values.push_back(random.normal());
    table.columns[1].imaginary.push_back(3 * random.normal());
    table.columns[2].values.push_back((n > 600 ? 500 : 1) * std::copysign(1, random.normal()));
    table.columns[3].values.push_back(random.normal());
  }
  return std::make_shared<const datasets::Table>(std::move(table));
}

std::vector<Layout> long_layouts() {
  std::vector<Layout> layouts;
  const Input complex{.column = 1, .is_complex = true};
  for (const std::vector<Input>& inputs :
       {std::vector<Input>{{0}},
        {{.column = 0, .lag = 3, .weight = 0.3}},
        {complex},
        {{2}},
        {{0}, complex, {.column = 3, .lag = 1, .kind = Input::Kind::change}}})
    layouts.push_back(
        {.inputs = inputs, .targets = {{3}}, .embedding = 40, .rescaling = Rescaling::at_once});
  layouts.push_back(layouts[0]);
  layouts.back().difference = Difference::all;
  layouts.push_back(layouts[2]);
  layouts.back().is_complex = true;
  layouts.push_back(layouts[0]);
  layouts.back().test_start = 400;
  Layout& list = layouts.emplace_back(Layout{.targets = {{3}}});
  for (std::size_t lag = 2; lag < 37; ++lag) list.inputs.push_back({0, lag});
  return layouts;
}

Samples samples_of(const Layout& layout) {
  const datasets::SharedTable table = signals_table();
  Rows rows = rows_from(0, *table, layout);
  Rows plain = rows;
  drop_incomplete(rows, *table, layout, false);
  std::erase_if(plain, [&](std::size_t row) { return !layout.has_inputs(*table, row); });
  CHECK(rows == plain);
  return {table, layout, std::make_shared<const Rows>(rows), 300};
}

std::vector<double> inputs_one_by_one(const Samples& samples, std::size_t first,
                                      std::size_t count) {
  std::vector<double> inputs;
  for (std::size_t n = first; n < first + count; ++n) {
    for (std::size_t slot = 0; slot < samples.dimension(); ++slot)
      inputs.push_back(samples.pipeline().scaled(slot, n, samples.raw_input(n, slot)));
  }
  return inputs;
}

}  // namespace

TEST_CASE("a block of long inputs is, to the last bit, its lags read one by one") {
  for (Layout layout : long_layouts()) {
    for (const bool standardize : {false, true}) {
      layout.standardize = standardize;
      const Samples samples = samples_of(layout);
      Block block;
      for (std::size_t first = 0; first + 50 <= samples.size(); first += 37) {
        samples.read(first, 50, block);
        CHECK(largest_difference(block.inputs, inputs_one_by_one(samples, first, 50)) == 0);
      }
    }
  }
}

TEST_CASE("each lag of a long line has the statistics of its own values") {
  for (const Layout& layout : long_layouts()) {
    const Samples samples = samples_of(layout);
    const std::vector<Statistics> all =
        statistics_of(layout, *samples.table(), samples.known_rows());
    for (std::size_t i = 0; i < all.size(); ++i) {
      const Statistics own =
          statistics_of(layout, *samples.table(), samples.known_rows(), layout.slots()[i]);
      CHECK(std::abs(all[i].moments.mean() - own.moments.mean()) < 1e-12);
      CHECK(all[i].moments.variance() == about(own.moments.variance(), 1e-12));
      CHECK(std::tuple(all[i].extent.low(), all[i].extent.high(), all[i].extent.rounding()) ==
            std::tuple(own.extent.low(), own.extent.high(), own.extent.rounding()));
    }
  }
}

TEST_CASE("a line's signal has each sample's input as its lags, also with one shared scaling") {
  std::size_t lines = 0;
  for (Layout layout : long_layouts()) {
    layout.standardize = layout.shares_scaling = layout.is_delay_line();
    const Samples samples = samples_of(layout);
    Block block;
    for (std::size_t first = 0; first + 90 <= samples.size() && samples.pipeline().is_on_line();
         first += 90, ++lines) {
      const std::size_t count = samples.count_on_line(first, 90);
      samples.read_line(first, count, block);
      std::vector<double> inputs;
      for (std::size_t n = count; n-- > 0;) {
        const auto input = std::span(block.inputs)
                               .subspan(n * layout.parts(layout.inputs[0]), samples.dimension());
        inputs.insert(inputs.end(), input.begin(), input.end());
      }
      CHECK(largest_difference(inputs, inputs_one_by_one(samples, first, count)) == 0);
    }
  }
  CHECK(lines > 40);
}

TEST_CASE("only the consecutive lags of one signal, latest first, are a delay line") {
  const auto is_line = [](std::vector<Input> inputs, std::size_t embedding = 1) {
    return Layout{.inputs = std::move(inputs), .embedding = embedding}.is_delay_line();
  };
  CHECK(is_line({{0, 5}}, 8));
  CHECK(is_line({{0, 1}, {0, 2}, {0, 3}}));
  CHECK_FALSE(is_line({{0, 1}, {0, 3}}));
  CHECK_FALSE(is_line({{0, 2}, {0, 1}}));
  CHECK_FALSE(is_line({{0, 0}, {1, 1}}));
  CHECK_FALSE(is_line({{0, 0}, {0, 1}}, 2));
  CHECK_FALSE(is_line({{0, 0}, {.column = 0, .lag = 1, .weight = 2}}));
}
