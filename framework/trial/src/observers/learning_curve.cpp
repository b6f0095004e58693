// The error over time: in bins, and in fine stretches.
#include <utility>

#include "observer.hpp"

namespace kafbench::trial {
namespace {

class BinObserver final : public ObserverOf<LearningCurve> {
 public:
  using ObserverOf::ObserverOf;

  [[nodiscard]] Wishes wishes() const override { return {std::span(edges_).subspan(1)}; }

  void see(const Batch& batch) override {
    std::size_t first = 0;
    for (std::size_t mark = 0; mark < batch.marks.size(); ++mark, ++bin_) {
      add(batch, first, batch.marks[mark]);
      first = batch.marks[mark];
      mse_[bin_] =
          std::exchange(squares_, 0) / static_cast<double>(edges_[bin_ + 1] - edges_[bin_]);
      peaks_[bin_] = std::isnan(mse_[bin_]) ? mse_[bin_] : peak_.square;
      peak_samples_[bin_] = static_cast<double>(std::exchange(peak_, {}).sample);
      if (atoms_ != nullptr) (*atoms_)[bin_] = batch.atoms[mark];
    }
    add(batch, first, batch.size());
  }

 private:
  void add(const Batch& batch, std::size_t first, std::size_t end) {
    double squares = squares_;
    results::Peak peak = peak_;
    for (std::size_t i = first; i < end; ++i) {
      const double square = batch.squares[i];
      squares += square;
      if (square >= peak.square) peak = {square, batch.first + i};
    }
    squares_ = squares;
    peak_ = peak;
  }

  const std::vector<std::size_t>& edges_ = wanted_.bin_edges;
  results::Curve& mse_ = new_curve("mse", edges_.size() - 1);
  results::Curve& peaks_ = new_curve("peaks", mse_.size());
  results::Curve& peak_samples_ = new_curve("peak samples", mse_.size());
  results::Curve* atoms_ =
      trial_.plugin->offers().dictionary ? &new_curve("atoms", mse_.size()) : nullptr;
  std::size_t bin_ = 0;
  double squares_ = 0;
  results::Peak peak_;
};

class FineObserver final : public ObserverOf<FineErrors> {
 public:
  using ObserverOf::ObserverOf;

  void see(const Batch& batch) override {
    for (std::size_t i = 0; i < batch.size(); ++i) {
      squares_ += batch.squares[i];
      if (++samples_ == wanted_.width || batch.first + i + 1 == trial_.split.samples)
        errors_[next_++] =
            std::exchange(squares_, 0) / static_cast<double>(std::exchange(samples_, 0));
    }
  }

 private:
  results::Curve& errors_ = new_curve("errors", (trial_.split.samples - 1) / wanted_.width + 1);
  double squares_ = 0;
  std::size_t samples_ = 0;
  std::size_t next_ = 0;
};

}  // namespace

std::unique_ptr<Observer> observe(const LearningCurve& wanted, const Trial& trial,
                                  TrialResult& result) {
  return std::make_unique<BinObserver>(wanted, trial, result);
}

std::unique_ptr<Observer> observe(const FineErrors& wanted, const Trial& trial,
                                  TrialResult& result) {
  return std::make_unique<FineObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
