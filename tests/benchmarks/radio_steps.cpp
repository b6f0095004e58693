// Complex steps against liquid-dsp's equalisers, and several outputs against one.
#include <complex>
// It takes std::complex for its own type only if that has come first.
#include <liquid/liquid.h>

#include <base/random.hpp>

#include "race.hpp"

namespace kafbench::test {
namespace {

constexpr std::size_t equaliser_taps = 16;

// White noise through a short channel, whose noise is at −40 dB. The peer takes the signal a sample
// at a time, in single precision, and ours its rows of lags.
struct Link {
  std::vector<std::complex<float>> signal;
  std::vector<std::complex<float>> wanted;
  Stream rows{.dimension = 2 * equaliser_taps, .outputs = 2, .is_complex = true};

  explicit Link(std::size_t samples) {
    base::Random random(1);
    const auto draw = [&] {
      return std::complex<float>(std::complex<double>{random.normal(), random.normal()} *
                                 std::sqrt(0.5));
    };
    for (std::size_t n = 0; n < samples; ++n) signal.push_back(draw());
    for (std::size_t n = 0; n < samples; ++n) {
      // In a ring, so that each turn goes on from the one before.
      const auto lag = [&](std::size_t l) { return signal[(n + samples - l) % samples]; };
      wanted.push_back(0.8F * lag(0) + std::complex(0.0F, 0.6F) * lag(9) + 0.01F * draw());
      for (std::size_t l = 0; l < equaliser_taps; ++l)
        rows.inputs.insert(rows.inputs.end(), {lag(l).real(), lag(l).imag()});
      rows.targets.insert(rows.targets.end(), {wanted[n].real(), wanted[n].imag()});
    }
  }
};

// `step` gives the peer one sample, and returns its prediction.
void against_liquid(benchmark::State& state, const std::string& id, const Settings& settings,
                    const auto& step) {
  const Link link(2048);
  const auto model = make_model(id, settings, link.rows.form());
  std::vector<std::complex<float>> theirs(link.signal.size());
  const auto run_peer = [&] {
    for (std::size_t n = 0; n < theirs.size(); ++n)
      theirs[n] = step(link.signal[n], link.wanted[n]);
  };
  run_peer();
  process(*model, link.rows);
  const auto times =
      race(state, link.rows, {{"liquid", run_peer}, learning("step", *model, link.rows)});
  state.counters["times_as_fast"] = times[0] / times[1];

  // A filter that had diverged would be timed on NaN.
  std::vector<double> parts;
  for (const std::complex<float> y : theirs) parts.insert(parts.end(), {y.real(), y.imag()});
  const auto decibels = [&](const std::vector<double>& predictions) {
    return 10 * std::log10(normalised_error(link.rows, predictions, 0));
  };
  const double peers = state.counters["liquid_db"] = decibels(parts);
  const double ours = state.counters["step_db"] = decibels(process(*model, link.rows));
  if (!(peers < -30 && ours < -30)) state.SkipWithError("one of them has not learned the channel");
}

void against_eqlms(benchmark::State& state) {
  const std::unique_ptr<eqlms_cccf_s, decltype(&eqlms_cccf_destroy)> peer(
      eqlms_cccf_create(nullptr, equaliser_taps), eqlms_cccf_destroy);
  eqlms_cccf_set_bw(peer.get(), 0.3F);
  against_liquid(state, "nlms", {{"step", 0.3}, {"bias", 0.0}}, [&](auto x, auto d) {
    std::complex<float> y;
// In liquid-dsp 1.5 the mark of the function that is declared before it falls on this one.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
    eqlms_cccf_push(peer.get(), x);
#pragma GCC diagnostic pop
    eqlms_cccf_execute(peer.get(), &y);
    eqlms_cccf_step(peer.get(), d, y);
    return y;
  });
}

void against_eqrls(benchmark::State& state) {
  const std::unique_ptr<eqrls_cccf_s, decltype(&eqrls_cccf_destroy)> peer(
      eqrls_cccf_create(nullptr, equaliser_taps), eqrls_cccf_destroy);
  eqrls_cccf_set_bw(peer.get(), 0.99F);
  against_liquid(state, "rls", {{"forgetting", 0.99}, {"bias", 0.0}}, [&](auto x, auto d) {
    std::complex<float> y;
    eqrls_cccf_push(peer.get(), x);
    eqrls_cccf_execute(peer.get(), &y);
    eqrls_cccf_step(peer.get(), d, y);
    return y;
  });
}

// Each turn is a new model on the same samples, so both fill their dictionaries and go on changing
// them, as in a trial. Eight different outputs change their centres more or less often than one
// does. Eight copies of one change them alike, and show the cost of the outputs alone.
void eight_outputs(benchmark::State& state, double budget) {
  const Stream eight = mixed_stream({4, 8}, 4096);
  const Stream one = eight.output(0);
  Stream copies = eight;
  for (std::size_t i = 0; i < copies.targets.size(); ++i) copies.targets[i] = one.targets[i / 8];
  const auto trial = [&](const Stream& stream) {
    return [&] { process("krls-t", {{"budget", budget}}, stream, 1.5); };
  };
  const auto times =
      race(state, one, {{"one", trial(one)}, {"eight", trial(eight)}, {"copies", trial(copies)}});
  state.counters["times_as_long"] = times[1] / times[0];
  state.counters["copies_times_as_long"] = times[2] / times[0];
}

const bool has_radio_steps =
    for_each_instruction_set("target/complex-nlms/16", against_eqlms) &&
    for_each_instruction_set("target/complex-rls/16", against_eqrls) &&
    for_each_instruction_set("target/outputs/30", [](auto& state) { eight_outputs(state, 30); }) &&
    for_each_instruction_set("target/outputs/100", [](auto& state) { eight_outputs(state, 100); });

}  // namespace
}  // namespace kafbench::test
