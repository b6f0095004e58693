#include <algorithm>
#include <cmath>

#include "projection/novelty.hpp"

namespace kafbench::projection {
namespace {

class WindowCoherence final : public Novelty {
 public:
  WindowCoherence(std::size_t dimension, std::size_t window, double coherence)
      : slots_(window, Slot{.input = Vector(dimension)}), limit_(coherence * coherence) {}

  void observe(const Atoms& atoms, Input u) override {
    Slot& slot = slots_[seen_++ % slots_.size()];
    std::ranges::copy(u, slot.input.begin());
    std::ranges::copy(atoms.dictionary().values(), slot.values.begin());

    std::ranges::fill(squared_norms_, 0);
    for (const Slot& filled : filled_slots()) add_squares(squared_norms_, filled.values);
  }

  bool is_new(const Atoms& atoms, Input u, std::size_t width) override {
    std::ranges::fill(products_, 0);
    double candidate_norm = 0;
    for (const Slot& slot : filled_slots()) {
      const double g = gaussian(slot.input, u, atoms.sigmas()[width]);
      add_scaled(products_, g, slot.values);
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
    const double sigma = atoms.sigmas()[atoms.width(atoms.size() - 1)];
    for (Slot& slot : slots_) slot.values.push_back(gaussian(slot.input, u, sigma));
    squared_norms_.resize(atoms.size());
    products_.resize(atoms.size());
  }

  void remove(std::size_t atom) override {
    for (Slot& slot : slots_) erase_at(slot.values, atom);
  }

 private:
  // A recent input, and every atom's value there.
  struct Slot {
    Vector input;
    Vector values;
  };

  static double gaussian(Input a, Input b, double sigma) {
    return std::exp(-squared_distance(a, b) / (2 * sigma * sigma));
  }

  [[nodiscard]] std::span<const Slot> filled_slots() const {
    return {slots_.data(), std::min(seen_, slots_.size())};
  }

  std::vector<Slot> slots_;  // a ring
  double limit_;             // δ²
  std::size_t seen_ = 0;
  Vector squared_norms_;
  Vector products_;
};

}  // namespace

std::unique_ptr<Novelty> window_coherence(std::size_t dimension, std::size_t window,
                                          double coherence) {
  return std::make_unique<WindowCoherence>(dimension, window, coherence);
}

}  // namespace kafbench::projection
