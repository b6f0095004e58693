#include <dlib/svm/kernel.h>
#include <dlib/svm/krls.h>

#include "race.hpp"

namespace kafbench::test {
namespace {

using Sample = dlib::matrix<double, 4, 1>;
using Peer = dlib::krls<dlib::radial_basis_kernel<Sample>>;

constexpr double peer_sigma = 0.75;

void train(Peer& peer, const Stream& stream) {
  for (std::size_t n = 0; n < stream.targets.size(); ++n)
    peer.train(dlib::mat(stream.input(n).data(), 4), stream.targets[n]);
}

Peer trained_peer(double threshold, const Stream& stream) {
  Peer peer({1 / (2 * peer_sigma * peer_sigma)}, threshold);
  train(peer, stream);
  return peer;
}

// The threshold at which the dictionary stops at this size. Neither filter then adds or drops an
// atom on the same stream, which is dlib's cheapest step.
double threshold_for(std::size_t atoms, const Stream& stream) {
  double low = 1e-6;
  double high = 1;
  while (high / low > 1 + 1e-6) {
    const double threshold = std::sqrt(low * high);
    host::Model model =
        make_model("krls", {{"sigma", peer_sigma}, {"ald_threshold", threshold}}, 4);
    process(model, stream);
    if (model.atoms() == atoms) return threshold;
    (model.atoms() > atoms ? low : high) = threshold;
  }
  return 0;
}

void against_dlib(benchmark::State& state, const std::string& id, std::size_t atoms) {
  Stream stream;
  double threshold = 0;
  for (std::uint64_t seed = 1; threshold == 0; ++seed)
    threshold = threshold_for(atoms, stream = uniform_stream(4, seed, 1024));
  Peer peer = trained_peer(threshold, stream);
  const Setting limit = id == "krls" ? Setting("ald_threshold", threshold)
                                     : Setting("budget", static_cast<double>(atoms));
  host::Model model = make_model(id, {{"sigma", peer_sigma}, limit}, 4);
  process(model, stream);
  // Ours predicts as well as learns in a step. dlib only learns.
  const auto times = race(
      state, stream, {{"dlib", [&] { train(peer, stream); }}, learning("step", model, stream)});
  state.counters["times_as_fast"] = times[0] / times[1];
  if (peer.dictionary_size() != atoms || model.atoms() != atoms)
    state.SkipWithError("the sizes differ");
}

const bool has_peer =
    for_each_instruction_set("target/krls/30",
                             [](auto& state) { against_dlib(state, "krls", 30); }) &&
    for_each_instruction_set("target/krls/300",
                             [](auto& state) { against_dlib(state, "krls", 300); }) &&
    for_each_instruction_set("target/krls-t/100",
                             [](auto& state) { against_dlib(state, "krls-t", 100); });

}  // namespace
}  // namespace kafbench::test
