#include <kafbench/sdk/recent_inputs.hpp>

#include "projection/novelty.hpp"

namespace kafbench::projection {
namespace {

class WindowCoherence final : public Novelty {
 public:
  WindowCoherence(std::size_t dimension, std::size_t window, double coherence)
      : window_(dimension, window), limit_(coherence * coherence) {
    distances_.reserve(window);
    candidate_.reserve(window);
  }

  void observe(const Atoms& atoms, Input u) override {
    window_.push(atoms.dictionary(), u);
    const auto samples = window_.samples();
    distances_.resize(samples.size());
    candidate_.resize(samples.size());
    for (std::size_t n = 0; n < samples.size(); ++n)
      distances_[n] = squared_distance(samples[n].input, u);
  }

  // ⟨f, g⟩² ≤ δ² ‖g‖² ‖f‖² for every atom f.
  bool is_new(const Atoms& atoms, Input /*u*/, std::size_t width) override {
    const double rate = -1 / (2 * atoms.sigmas()[width] * atoms.sigmas()[width]);
    for (std::size_t n = 0; n < candidate_.size(); ++n) candidate_[n] = rate * distances_[n];
    exponentiate(candidate_);
    return !window_.any_coherent(candidate_, limit_ * dot(candidate_, candidate_));
  }

  void add(const Atoms& atoms, Input u) override {
    window_.add_atom(u, atoms.sigmas()[atoms.width(atoms.size() - 1)]);
  }

  void remove(std::size_t atom) override { window_.remove_atom(atom); }
  void state(Archive& archive) override { archive(window_); }

 private:
  RecentInputs window_;
  double limit_;      // δ²
  Vector distances_;  // squared, from the latest input to each of the window's
  Vector candidate_;  // g at each of them
};

}  // namespace

std::unique_ptr<Novelty> window_coherence(std::size_t dimension, std::size_t window,
                                          double coherence) {
  return std::make_unique<WindowCoherence>(dimension, window, coherence);
}

}  // namespace kafbench::projection
