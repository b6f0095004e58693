#include <cmath>
#include <host/divergence.hpp>
#include <trial/probe.hpp>

#include "reading.hpp"

namespace kafbench::trial {
namespace {

constexpr double shift_in_sizes = 30;
constexpr double nudge_in_sizes = 0.1;

// A signal's values, which may be a column of a matrix, and go on in that of the test set.
class Signal {
 public:
  Signal(std::vector<double>& learned, std::vector<double>& tested, std::size_t column = 0,
         std::size_t columns = 1) {
    for (std::vector<double>* part : {&learned, &tested}) {
      for (std::size_t i = column; i < part->size(); i += columns) values_.push_back(&(*part)[i]);
    }
    std::vector<double> sizes;
    for (const double* value : values_) {
      sizes.push_back(std::abs(*value));
      low_ = std::min(low_, *value);
      high_ = std::max(high_, *value);
    }
    // Neither a wild value nor a long silence decides it.
    const auto typical = sizes.begin() + std::ssize(sizes) * 9 / 10;
    std::ranges::nth_element(sizes, typical);
    size_ = *typical > 0 ? *typical : std::max(high_, -low_);
    if (size_ == 0) size_ = 1;
  }

  [[nodiscard]] double size() const { return size_; }

  void move_from(std::size_t first, const Change& change) {
    for (std::size_t row = first; row < values_.size(); ++row) {
      double& value = *values_[row];
      value = change.kind == Change::Kind::mirror ? low_ + high_ - value
                                                  : value + change.share * shift_in_sizes * size_;
    }
  }

  void nudge(std::size_t rows_later) {
    for (std::size_t row = rows_later; row < values_.size(); ++row) {
      if (is_nudged(row - rows_later)) *values_[row] += nudge_in_sizes * size_;
    }
  }

 private:
  std::vector<double*> values_;
  double low_ = HUGE_VAL;
  double high_ = -HUGE_VAL;
  double size_;
};

// Returns the size of the targets.
double apply_change(const Probe& probe, host::Signals& signals) {
  const Change& change = probe.change;
  Signal targets(signals.targets, signals.test_targets);
  if (change.kind == Change::Kind::none) return targets.size();
  if (change.kind == Change::Kind::nudges) {
    targets.nudge(0);
  } else if (change.kind != Change::Kind::later_inputs) {
    targets.move_from(std::min(change.row, probe.split.learned), change);
  }
  for (std::size_t column = 0; column < signals.columns; ++column) {
    const bool is_made = std::ranges::binary_search(probe.made_from_target, column);
    if (is_made == (change.kind == Change::Kind::later_inputs)) continue;
    Signal input(signals.inputs, signals.test_inputs, column, signals.columns);
    change.kind == Change::Kind::nudges ? input.nudge(1) : input.move_from(change.row + 1, change);
  }
  return targets.size();
}

bool is_sound(const Reading& reading, const Probe& probe, const host::Signals& signals) {
  host::DivergenceGuard guard;
  for (const double target : signals.targets) guard.see(target);
  const std::span all(reading.predictions);
  for (std::size_t n = 0; n < all.size(); ++n) {
    const bool abstains = std::isnan(all[n]) && reading.abstains_from(n, probe.split);
    if (!abstains && !guard.admits(all[n])) return false;
  }
  return true;
}

}  // namespace

ProbeResult run_job(const Probe& probe) try {
  host::Signals signals = gather_signals(probe);
  const double size = apply_change(probe, signals);
  Reading reading = make_call(probe, signals);
  ProbeResult result{.sets = reading.sets,
                     .distance = shift_in_sizes * size,
                     .looks_single = reading.looks_single};
  if (probe.change.kind == Change::Kind::none) {
    if (!is_sound(reading, probe, signals))
      result.outcome = {.status = results::Status::diverged, .cause = "it diverged"};
    result.targets = std::move(signals.targets);
  }
  if (reading.has(host::Output::e2))
    std::fill_n(reading.predictions.begin(), probe.split.learned, datasets::no_value);
  result.predictions = std::move(reading.predictions);
  return result;
} catch (const host::ModelError& error) {
  ProbeResult result = failed_job(probe, error.what());
  result.is_refused = error.refused();
  return result;
}

ProbeResult failed_job(const Probe& /*probe*/, std::string cause) {
  return {{.status = results::Status::failed, .cause = std::move(cause)}};
}

}  // namespace kafbench::trial
