// What libkafbench adds to a plugin's step.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <kafbench/model.h>

#include <cmath>
#include <datasets/dates.hpp>
#include <datasets/files.hpp>
#include <deploy/model_file.hpp>

#include "race.hpp"
#include "support/files.hpp"

namespace kafbench::test {
namespace {

constexpr std::size_t served_rows = 4096;
constexpr std::size_t training_rows = 1000;
constexpr double first_hour = 1.7e9 - 800;

// A soft sensor: seven inputs, four lags of the target and the time of day, all standardised.
std::string train_sensor(const Scratch& scratch, const Stream& stream, const std::string& plugin,
                         std::size_t delay) {
  std::string csv = "time,a,b,c,d,e,f,g,y\n";
  for (std::size_t n = 0; n < training_rows; ++n)
    csv += fmt::format(
        "{},{},{}\n", datasets::format_time(first_hour + 3600.0 * static_cast<double>(n), true),
        fmt::join(std::span(stream.inputs).subspan(7 * n, 7), ","), stream.targets[n]);
  scratch.write("data.csv", csv);
  const std::string suite = fmt::format(R"toml(algorithm.plugin = "{}"
      [dataset]
      file = "data.csv"
      time = "time"
      target = "y"
      inputs = ["a", "b", "c", "d", "e", "f", "g", "y[n-{}]", "y[n-9]", "y[n-10]", "y[n-24]", "sin(day)", "cos(day)"]
      delay = {}
      standardize = true
      center_target = true
      outliers = "skip")toml",
                                        plugin, delay, delay);
  std::string model = scratch / "m";
  run_kafbench({"run", scratch.write("suite.toml", suite), "--no-cache", "--out", scratch / "out",
                "--save-model", model});
  return model;
}

void serve_rows(benchmark::State& state, const std::string& id, std::size_t delay,
                bool has_text_times) {
  const Scratch scratch;
  const Stream stream = uniform_stream(7, 1, served_rows);
  const std::string path = train_sensor(scratch, stream, id, delay);
  const std::unique_ptr<kafbench_model, decltype(&kafbench_model_close)> model(
      kafbench_model_open(path.c_str(), nullptr), kafbench_model_close);
  if (!model) return state.SkipWithError(kafbench_model_error());
  std::vector<std::string> texts;
  for (std::size_t n = 0; has_text_times && n < 31 * served_rows; ++n)
    texts.push_back(
        datasets::format_time(first_hour + 3600.0 * static_cast<double>(training_rows + n), true));
  std::array<kafbench_cell, 9> cells{
      {{"a"}, {"b"}, {"c"}, {"d"}, {"e"}, {"f"}, {"g"}, {"y"}, {"time"}}};
  std::size_t row = 0;
  const auto through_library = [&] {
    kafbench_answer answer{};
    for (std::size_t n = 0; n < served_rows; ++n, ++row) {
      for (std::size_t i = 0; i < 7; ++i) cells.at(i).number = stream.inputs[7 * n + i];
      cells[7].number = stream.targets[n];
      cells[8].number = first_hour + 3600.0 * static_cast<double>(training_rows + row);
      if (has_text_times) cells[8].text = texts.at(row).c_str();
      kafbench_model_take(model.get(), cells.data(), cells.size(), &answer, 1);
      if (std::isnan(answer.upper)) return state.SkipWithError("a row got no answer");
    }
  };
  // The same model, stepped a sample at a time. Under a delay, predicting is a call of its own.
  const deploy::Deployment bare =
      deploy::from_model_file(datasets::read_bytes(path), *shipped_plugins().find(id), path);
  const Stream samples = uniform_stream(bare.shape.dimension, 1, served_rows);
  const auto alone = [&] {
    double prediction = 0;
    for (std::size_t n = 0; n < served_rows; ++n) {
      const auto input =
          std::span(samples.inputs).subspan(n * bare.shape.dimension, bare.shape.dimension);
      if (delay > 1) bare.model->predict(input, {&prediction, 1});
      bare.model->process(input, {&samples.targets[n], 1}, {&prediction, 1});
    }
  };
  const auto times = race(state, stream, {{"plugin", alone}, {"library", through_library}});
  state.counters["more_ns"] = times[1] - times[0];
}

bool add_served(const std::string& name, const std::string& id, std::size_t delay,
                bool has_text_times) {
  return for_each_instruction_set(
      "target/library/" + name, [=](auto& state) { serve_rows(state, id, delay, has_text_times); },
      /*turns=*/30);
}

const bool has_served_rows =
    add_served("nlms", "nlms", 1, false) && add_served("rls", "rls", 1, false) &&
    add_served("rls-delay-8", "rls", 8, false) && add_served("rls-dates-as-text", "rls", 1, true);

}  // namespace
}  // namespace kafbench::test
