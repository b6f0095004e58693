// Whole steps of the projection family, with s = 7, three widths and the novelty test.
#include <cmath>
#include <common/parameters.hpp>
#include <common/projection_filter.hpp>
#include <kafbench/sdk/export.hpp>
#include <trial/trial.hpp>

#include "race.hpp"

namespace kafbench::test {
namespace {

// A model that has seen its stream so often that its dictionary has stopped growing. Its steps then
// test every width for novelty, and add nothing.
struct Settled {
  Stream stream;
  test::Settings settings;
  std::unique_ptr<host::Model> model;
};

// Searches for the coherence at which that happens at exactly so many atoms.
Settled settle(const std::string& id, std::size_t atoms) {
  for (std::uint64_t seed = 1; seed < 100; ++seed) {
    const Stream stream = uniform_stream(4, seed);
    double low = 0;
    double high = 1;
    while (high - low > 1e-4) {
      const double coherence = (low + high) / 2;
      const test::Settings settings{{"coherence", coherence}, {"update_size", 7}};
      auto model = make_model(id, settings, 4);
      for (int pass = 0; pass < 6 && model->atoms() <= atoms; ++pass) process(*model, stream);
      if (model->atoms() == atoms) return {stream, settings, std::move(model)};
      (model->atoms() < atoms ? low : high) = coherence;
    }
  }
  throw std::runtime_error("no coherence gives " + id + " that many atoms");
}

void analytical_step(benchmark::State& state, std::size_t atoms) {
  auto [stream, settings, model] = settle("l2-analytical", atoms);
  const auto times =
      race(state, stream, {plain_pass(stream, atoms), learning("step", *model, stream)});
  state.counters["of_plain"] = times[1] / times[0];
  if (model->atoms() != atoms) state.SkipWithError("the dictionary grew");
}

void sample_metric_steps(benchmark::State& state) {
  std::vector<Settled> all;
  for (const char* id : {"l2-analytical", "l2-finite-sample", "l2-recursive"})
    all.push_back(settle(id, 128));
  const auto times = race(state, all[0].stream,
                          {learning("analytical", *all[0].model, all[0].stream),
                           learning("finite", *all[1].model, all[1].stream),
                           learning("recursive", *all[2].model, all[2].stream)});
  state.counters["finite_ratio"] = times[1] / times[0];
  state.counters["recursive_ratio"] = times[2] / times[0];
  for (const Settled& one : all) {
    if (one.model->atoms() != 128) state.SkipWithError("a dictionary grew");
  }
}

// A whole trial, with its blocks, curves and scores, against the bare algorithm in this program.
void boundary(benchmark::State& state) {
  const auto [cycle, settings, settled] = settle("l2-analytical", 128);
  Stream stream{.dimension = 4};
  for (int pass = 0; pass < 10; ++pass) {
    stream.inputs.insert(stream.inputs.end(), cycle.inputs.begin(), cycle.inputs.end());
    stream.targets.insert(stream.targets.end(), cycle.targets.begin(), cycle.targets.end());
  }
  const std::size_t count = stream.targets.size();
  datasets::Table table{.columns = std::vector<datasets::Column>(5)};
  pipeline::Rows rows;
  for (std::uint32_t n = 0; n < count; ++n) {
    rows.push_back(n);
    for (std::size_t l = 0; l < 4; ++l) table.columns[l].values.push_back(stream.input(n)[l]);
  }
  table.columns[4].values = stream.targets;
  const host::Plugin& plugin = *shipped_plugins().plugins().at("l2-analytical");
  trial::Trial trial{
      {{&plugin, values_of(plugin, settings, 4)},
       std::make_shared<pipeline::Samples>(std::make_shared<datasets::Table>(table),
                                           pipeline::Layout{{{0}, {1}, {2}, {3}}, {{4}}},
                                           std::make_shared<pipeline::Rows>(rows), 0)},
      {count, count, 0}};
  trial::LearningCurve curve;
  for (std::size_t bin = 0; bin <= 200; ++bin) curve.bin_edges.push_back(count * bin / 200);
  trial.observations = {curve, trial::Appraisal{}, trial::Losses{{"rmse", 0, count}, 512},
                        trial::Losses{{"mae", 0, count}}};

  const detail::Declaration declaration(
      {.parameters = projection_parameters(InnerProduct::analytical, parameters::widths())});
  std::vector<kafbench_value> values;
  for (const host::Value& value : trial.values) values.push_back({value.data(), value.size()});
  const auto bare = [&] {
    ProjectionFilter filter(declaration.settings({4, 0, values.data()}), InnerProduct::analytical);
    for (std::size_t n = 0; n < count; ++n)
      benchmark::DoNotOptimize(filter.learn(stream.input(n), stream.targets[n]));
  };
  const auto hosted = [&] {
    if (trial::run_job(trial).outcome.atoms != 128) throw std::logic_error("the trial went wrong");
  };
  const auto times = race(state, stream, {{"bare", bare}, {"trial", hosted}});
  state.counters["overhead"] = times[1] / times[0] - 1;
}

const bool has_steps =
    for_each_instruction_set("target/analytical/1024",
                             [](auto& state) { analytical_step(state, 1024); }) &&
    for_each_instruction_set("target/analytical/128",
                             [](auto& state) { analytical_step(state, 128); }) &&
    for_each_instruction_set("target/sample_metrics/128", sample_metric_steps) &&
    for_each_instruction_set("target/boundary/128", boundary);

}  // namespace
}  // namespace kafbench::test
