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
  Signal(std::vector<double>& learned, std::vector<double>& tested, std::size_t parts,
         std::size_t column = 0, std::size_t columns = 1) {
    for (std::vector<double>* numbers : {&learned, &tested}) {
      for (std::size_t i = column * parts; i < numbers->size(); i += columns * parts)
        values_.push_back(&(*numbers)[i]);
    }
    // A real signal among complex ones stays real.
    if (parts == 2 && std::ranges::any_of(values_, [](double* value) { return value[1] != 0; }))
      ranges_.emplace_back();
    std::vector<double> sizes;
    for (const double* value : values_) {
      sizes.push_back(is_complex() ? std::hypot(value[0], value[1]) : std::abs(*value));
      for (std::size_t part = 0; part < ranges_.size(); ++part) ranges_[part].add(value[part]);
    }
    // Neither a wild value nor a long silence decides it.
    const auto typical = sizes.begin() + std::ssize(sizes) * 9 / 10;
    std::ranges::nth_element(sizes, typical);
    size_ = *typical > 0 ? *typical : std::ranges::max(sizes);
    if (size_ == 0) size_ = 1;
  }

  [[nodiscard]] double size() const { return size_; }

  void move_from(std::size_t first, const Change& change) {
    for (std::size_t row = first; row < values_.size(); ++row) {
      if (change.kind != Change::Kind::mirror) {
        add(row, change.share * shift_in_sizes * size_);
        continue;
      }
      for (std::size_t part = 0; part < ranges_.size(); ++part)
        values_[row][part] = ranges_[part].low + ranges_[part].high - values_[row][part];
    }
  }

  void nudge(std::size_t rows_later) {
    for (std::size_t row = rows_later; row < values_.size(); ++row) {
      if (is_nudged(row - rows_later)) add(row, nudge_in_sizes * size_);
    }
  }

 private:
  struct Range {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;

    void add(double number) {
      low = std::min(low, number);
      high = std::max(high, number);
    }
  };

  [[nodiscard]] bool is_complex() const { return ranges_.size() == 2; }

  // A peek may be at one part alone, so a real amount moves both parts of a complex value.
  void add(std::size_t row, Complex amount) {
    double* value = values_[row];
    if (is_complex() && amount.imag() == 0) amount *= Complex(0.8, 0.6);
    value[0] += amount.real();
    if (is_complex()) value[1] += amount.imag();
  }

  std::vector<double*> values_;            // each at its real part
  std::vector<Range> ranges_ = {Range()};  // of each part
  double size_;
};

// The signals have one target. Returns its size.
double apply_change(const Probe& probe, host::Signals& signals) {
  const Change& change = probe.change;
  Signal targets(signals.targets[0].learned, signals.targets[0].tested, signals.parts);
  if (change.kind == Change::Kind::none) return targets.size();
  if (change.kind == Change::Kind::nudges) {
    targets.nudge(0);
  } else if (change.kind != Change::Kind::later_inputs) {
    targets.move_from(std::min(change.row, probe.split.learned), change);
  }
  for (std::size_t column = 0; column < signals.columns; ++column) {
    const bool is_made = std::ranges::binary_search(probe.made_from_target, column);
    if (is_made == (change.kind == Change::Kind::later_inputs)) continue;
    Signal input(signals.inputs, signals.test_inputs, signals.parts, column, signals.columns);
    change.kind == Change::Kind::nudges ? input.nudge(1) : input.move_from(change.row + 1, change);
  }
  return targets.size();
}

bool is_sound(const Reading& reading, const Probe& probe, const host::Signals& signals) {
  host::DivergenceGuard guard;
  for (const double part : signals.targets[0].learned) guard.see(part);
  const host::Sequence& all = reading.predictions;
  for (std::size_t n = 0; n < all.size(); ++n) {
    const bool abstains = reading.lacks(n) && reading.abstains_from(n, probe.split);
    if (!abstains && !(guard.admits(all[n].real()) && guard.admits(all[n].imag()))) return false;
  }
  return true;
}

}  // namespace

ProbeResult run_job(const Probe& probe) try {
  host::Signals signals = gather_signals(probe);
  std::swap(signals.targets[0], signals.targets[probe.target]);
  signals.targets.resize(1);
  const double size = apply_change(probe, signals);
  Reading reading = std::move(make_call(probe, signals)[0]);
  ProbeResult result{.sets = reading.sets,
                     .distance = shift_in_sizes * size,
                     .looks_single = reading.looks_single};
  if (probe.change.kind == Change::Kind::none) {
    if (!is_sound(reading, probe, signals))
      result.outcome = {.status = results::Status::diverged, .cause = "it diverged"};
    result.targets = host::Sequence::of(signals.targets[0].learned, signals.parts);
  }
  if (reading.has(host::Output::e2))
    std::fill_n(reading.predictions.real.begin(), probe.split.learned, datasets::no_value);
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
