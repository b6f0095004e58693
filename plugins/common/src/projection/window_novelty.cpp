#include <kafbench/sdk/recent_inputs.hpp>

#include "projection/novelty.hpp"

namespace kafbench::projection {
namespace {

class WindowCoherence final : public Novelty {
 public:
  WindowCoherence(std::size_t dimension, std::size_t window, double coherence)
      : window_(dimension, window), limit_(coherence * coherence) {}

  void observe(const Atoms& atoms, Input u) override {
    window_.push(atoms.dictionary(), u);
    squared_norms_.assign(atoms.size(), 0);
    for (const auto& sample : window_.samples()) add_squares(squared_norms_, sample.values);
  }

  bool is_new(const Atoms& atoms, Input u, std::size_t width) override {
    products_.assign(atoms.size(), 0);
    double candidate_norm = 0;
    for (const auto& sample : window_.samples()) {
      const double g = gaussian(sample.input, u, atoms.sigmas()[width]);
      add_scaled(products_, g, sample.values);
      candidate_norm += g * g;
    }
    const double limit = limit_ * candidate_norm;
    for (std::size_t i = 0; i < products_.size(); ++i) {
      const double norm = squared_norms_[i];
      if (products_[i] * products_[i] > limit * norm && norm > 0) return false;
    }
    return true;
  }

  void add(const Atoms& atoms, Input u) override {
    window_.add_atom(u, atoms.sigmas()[atoms.width(atoms.size() - 1)]);
    squared_norms_.resize(atoms.size());
    products_.resize(atoms.size());
  }

  void remove(std::size_t atom) override { window_.remove_atom(atom); }
  void state(Archive& archive) override { archive(window_); }

 private:
  RecentInputs window_;
  double limit_;  // δ²
  Vector squared_norms_;
  Vector products_;
};

}  // namespace

std::unique_ptr<Novelty> window_coherence(std::size_t dimension, std::size_t window,
                                          double coherence) {
  return std::make_unique<WindowCoherence>(dimension, window, coherence);
}

}  // namespace kafbench::projection
