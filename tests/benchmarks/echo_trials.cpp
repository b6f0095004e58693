// Whole trials of long filters, against SpeexDSP's echo canceller.
#include <speex/speex_echo.h>

#include <base/random.hpp>
#include <cmath>
#include <trial/trial.hpp>

#include "race.hpp"

namespace kafbench::test {
namespace {

constexpr int echo_frame = 128;

// 16 seconds of coloured noise at 16 kHz, and its echo through 600 taps, with noise at −40 dB.
struct Room {
  static constexpr std::size_t samples = std::size_t{2000} * echo_frame;
  std::vector<spx_int16_t> far;
  std::vector<spx_int16_t> mic;
  datasets::SharedTable table;

  Room() {
    base::Random random(1);
    std::vector<double> path;
    for (int k = 0; k < 600; ++k) path.push_back(0.05 * std::exp(-k / 100.0) * random.normal());
    datasets::Table sound{.columns = std::vector<datasets::Column>(2)};
    double level = 0;
    for (std::size_t n = 0; n < samples; ++n) {
      level = 0.7 * level + 2000 * random.normal();
      far.push_back(static_cast<spx_int16_t>(level));
      double echo = 10 * random.normal();
      for (std::size_t k = 0; k < path.size() && k <= n; ++k) echo += path[k] * far[n - k];
      mic.push_back(static_cast<spx_int16_t>(echo));
      sound.columns[0].values.push_back(far[n] / 32768.0);
      sound.columns[1].values.push_back(mic[n] / 32768.0);
    }
    table = std::make_shared<const datasets::Table>(std::move(sound));
  }
};

struct Canceller {
  std::string id;
  Settings settings;
  bool standardize = false;
};

// With all that a run asks of it, and with the statistics of any scaling.
trial::TrialResult echo_trial(const Room& room, const Canceller& canceller, std::size_t taps) {
  constexpr std::size_t count = Room::samples;
  const host::Plugin& plugin = *shipped_plugins().plugins().at(canceller.id);
  const pipeline::Layout layout{.inputs = {{0}},
                                .targets = {{1}},
                                .embedding = taps,
                                .standardize = canceller.standardize,
                                .shares_scaling = canceller.standardize && plugin.needs().lags};
  const auto rows = std::make_shared<pipeline::Rows>(pipeline::rows_from(0, *room.table, layout));
  trial::Trial trial{{{&plugin, values_of(plugin, canceller.settings, taps)},
                      std::make_shared<pipeline::Samples>(room.table, layout, rows, count / 2)},
                     {count, count, count / 2}};
  std::vector<std::size_t> edges;
  for (std::size_t bin = 0; bin <= 200; ++bin) edges.push_back(count * bin / 200);
  trial.observations = {trial::LearningCurve{edges},
                        trial::FineErrors{count / 5000 + 1},
                        trial::SignalPower{edges},
                        trial::Appraisal{},
                        trial::Losses{{"rmse", count / 2, count}, 512},
                        trial::Losses{{"mae", count / 2, count}},
                        trial::Breakdown{{"rmse", count / 2, count}}};
  return trial::run_job(trial);
}

// A filter that had not learned would be timed for nothing.
Contestant cancelling(const Room& room, const Canceller& canceller, std::size_t taps,
                      double* step = nullptr) {
  return {
      canceller.id, [=, &room] {
        const results::Outcome outcome = echo_trial(room, canceller, taps).outcome;
        if (outcome.status != results::Status::ok || outcome.mse > 0.01 * outcome.target_variance)
          throw std::logic_error(canceller.id + " has not cancelled the echo");
        if (step != nullptr) *step = std::min(*step, outcome.ns_per_sample);
      }};
}

const Stream& echo_length() {
  static const Stream stream{.targets = std::vector<double>(Room::samples)};
  return stream;
}

void against_speex(benchmark::State& state, const Canceller& canceller, std::size_t taps) {
  const Room room;
  std::vector<spx_int16_t> left(Room::samples);
  const auto speex = [&] {
    const std::unique_ptr<SpeexEchoState, decltype(&speex_echo_state_destroy)> peer(
        speex_echo_state_init(echo_frame, static_cast<int>(taps)), speex_echo_state_destroy);
    int rate = 16000;
    speex_echo_ctl(peer.get(), SPEEX_ECHO_SET_SAMPLING_RATE, &rate);
    for (std::size_t n = 0; n < Room::samples; n += echo_frame)
      speex_echo_cancellation(peer.get(), &room.mic[n], &room.far[n], &left[n]);
  };
  double step = HUGE_VAL;
  const auto times =
      race(state, echo_length(), {{"speex", speex}, cancelling(room, canceller, taps, &step)});
  state.counters["step_ns"] = step;
  state.counters["of_speex"] = times[1] / times[0];
}

void projection_against_nlms(benchmark::State& state) {
  const Room room;
  std::array steps{HUGE_VAL, HUGE_VAL};
  const auto times = race(state, echo_length(),
                          {cancelling(room, {"nlms", {}}, 1024, steps.data()),
                           cancelling(room, {"apa", {{"window", 4}}}, 1024, &steps[1])});
  state.counters["of_nlms"] = times[1] / times[0];
  state.counters["step_of_nlms"] = steps[1] / steps[0];
}

bool add_echo(const std::string& name, const Canceller& canceller, std::size_t taps) {
  return for_each_instruction_set(
      "target/echo/" + name + "/" + std::to_string(taps),
      [=](auto& state) { against_speex(state, canceller, taps); }, /*turns=*/20);
}

const Settings kalman_blocks{{"update", "kalman"}, {"block", echo_frame}};
const bool has_echo_trials =
    add_echo("nlms", {"nlms", {}}, 1024) && add_echo("fdaf", {"fdaf", kalman_blocks}, 1024) &&
    add_echo("fdaf", {"fdaf", kalman_blocks}, 4096) &&
    add_echo("nlms-standardized", {"nlms", {}, true}, 1024) &&
    add_echo("fdaf-standardized", {"fdaf", kalman_blocks, true}, 1024) &&
    for_each_instruction_set("target/echo/apa/1024", projection_against_nlms, /*turns=*/20);

}  // namespace
}  // namespace kafbench::test
