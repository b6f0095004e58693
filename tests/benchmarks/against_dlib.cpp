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

// The threshold at which a dictionary stops at this size, or 0 if there is none. On the same stream
// it then neither adds nor drops an atom, which is dlib's cheapest step.
double threshold_for(std::size_t atoms, const std::function<std::size_t(double)>& size_at) {
  double low = 1e-5;
  double high = 1;
  while (high / low > 1 + 1e-4) {
    const double threshold = std::sqrt(low * high);
    const std::size_t size = size_at(threshold);
    if (size == atoms) return threshold;
    (size > atoms ? low : high) = threshold;
  }
  return 0;
}

std::unique_ptr<host::Model> trained_model(const std::string& id, const Setting& limit,
                                           const Stream& stream) {
  auto model = make_model(id, {{"sigma", peer_sigma}, limit}, 4);
  process(*model, stream);
  return model;
}

void against_dlib(benchmark::State& state, const std::string& id, std::size_t atoms) {
  // dlib adds a constant to its kernel, so each needs a threshold of its own.
  Stream stream;
  double ours = 0;
  double theirs = 0;
  for (std::uint64_t seed = 1; ours == 0 || theirs == 0; ++seed) {
    stream = uniform_stream(4, seed, 1024);
    ours = threshold_for(atoms, [&](double threshold) {
      return trained_model("krls", {"ald_threshold", threshold}, stream)->atoms().value_or(0);
    });
    theirs = threshold_for(
        atoms, [&](double threshold) { return trained_peer(threshold, stream).dictionary_size(); });
  }
  Peer peer = trained_peer(theirs, stream);
  auto model = trained_model(
      id,
      id == "krls" ? Setting("ald_threshold", ours) : Setting("budget", static_cast<double>(atoms)),
      stream);
  // Ours predicts as well as learns in a step. dlib only learns.
  const auto times = race(
      state, stream, {{"dlib", [&] { train(peer, stream); }}, learning("step", *model, stream)});
  state.counters["times_as_fast"] = times[0] / times[1];
  if (peer.dictionary_size() != atoms || model->atoms() != atoms)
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
