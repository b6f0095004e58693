#include "peeking.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <results/measure.hpp>

namespace kafbench::run {
namespace {

using results::magnitude;
using trial::Change;
using trial::Complex;

constexpr Change nudges{Change::Kind::nudges};
// Its row sets it apart from the first run, so that it does not come from the cache.
constexpr Change repetition{Change::Kind::none, 1};

// An FFT mixes a whole block, so a change in a later row alters the rounding of an earlier one.
double rounding_in(const trial::ProbeResult& unchanged) {
  double largest = 0;
  for (std::size_t row = 0; row < unchanged.predictions.size(); ++row)
    largest = std::fmax(largest, magnitude(unchanged.predictions[row]));
  return (unchanged.looks_single ? 1e-4 : 1e-6) * (unchanged.distance + largest / 100);
}

}  // namespace

PeekingTest::PeekingTest(const Exposure& exposure, Depth depth, trial::ProbeResult unchanged)
    : exposure_(exposure),
      depth_(depth),
      unchanged_(std::move(unchanged)),
      rounding_(rounding_in(unchanged_)) {
  choose_rows(open_rows(false));
  const std::vector<std::size_t> tested = open_rows(true);
  if (exposure.has_test_targets || exposure.has_made_inputs) choose_rows(tested);
  const std::vector<std::size_t> scored = tested.empty() ? open_rows(false) : tested;
  if (exposure.has_other_inputs && depth == Depth::full && !scored.empty())
    later_inputs_ = {Change::Kind::later_inputs, scored[scored.size() / 2]};
}

// Those with a prediction that counts. Before a holdout, that is most of the learning curve: code
// may well fill its first rows with anything.
std::vector<std::size_t> PeekingTest::open_rows(bool are_tested) const {
  const auto& [samples, learned, first_scored, free_run] = exposure_.split;
  const std::size_t first_taught = exposure_.split.is_holdout() ? learned / 2 : first_scored;
  const std::size_t first = are_tested ? learned : first_taught;
  std::vector<std::size_t> rows;
  for (std::size_t row = first; row < (are_tested ? samples : learned); ++row) {
    if (!std::isnan(unchanged_.predictions.real[row])) rows.push_back(row);
  }
  return rows;
}

// They are spread over the run, and no two end in the same digit. One more is the row that is
// predicted best, as it would be if its target were copied; or one for each part.
void PeekingTest::choose_rows(const std::vector<std::size_t>& open) {
  if (open.empty()) return;
  const std::size_t count = depth_ == Depth::full ? 10 : 1;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t tens = open.size() / 10 * (2 * i + 1) / (2 * count);
    rows_.push_back(open[std::min(10 * tens + 3 * i % 10, open.size() - 1)]);
  }
  const host::Sequence& targets = unchanged_.targets;
  const auto choose_best = [&](const auto& part) {
    rows_.push_back(std::ranges::min(open, {}, [&](std::size_t row) {
      const double target = part(targets[row]);
      return target == 0 ? HUGE_VAL : std::abs(part(unchanged_.predictions[row]) / target - 1);
    }));
  };
  if (open[0] < targets.size()) {
    choose_best([](Complex value) { return value.real(); });
    if (exposure_.has_complex_target) choose_best([](Complex value) { return value.imag(); });
  }
  if (open[0] < targets.size() && sets_errors())  // as it would be clipped first
    rows_.push_back(
        std::ranges::max(open, {}, [&](std::size_t row) { return magnitude(error_at(row)); }));
  std::ranges::sort(rows_);
  rows_.erase(std::unique(rows_.begin(), rows_.end()), rows_.end());
}

// A peek at a few rows may miss all of those. But a prediction that follows its own nudge moves by
// more than one that only remembers earlier nudges.
void PeekingTest::choose_suspects(const host::Sequence& nudged) {
  for (const bool are_tested : {false, true}) {
    std::vector<std::pair<double, std::size_t>> moves;
    if (are_tested && !exposure_.has_test_targets && !exposure_.has_made_inputs) break;
    for (const std::size_t row : open_rows(are_tested)) {
      const double move = magnitude(nudged[row] - unchanged_.predictions[row]);
      if (trial::is_nudged(row) && move > 0 && std::ranges::count(rows_, row) == 0)
        moves.emplace_back(move, row);
    }
    std::ranges::sort(moves, std::greater());
    moves.resize(std::min<std::size_t>(moves.size(), depth_ == Depth::full ? 3 : 1));
    for (const auto& [move, row] : moves) rows_.push_back(row);
  }
}

bool PeekingTest::sets_errors() const { return unchanged_.sets[0] == host::Output::e; }

Complex PeekingTest::error_at(std::size_t row) const {
  return row < unchanged_.targets.size() ? unchanged_.targets[row] - unchanged_.predictions[row]
                                         : 0;
}

// It turns the error round, or a rule that goes by the error's sign would not notice. A decision
// that is right is pushed towards the other symbol. Each part of a complex target moves as far,
// since the code may peek at either alone.
Change PeekingTest::shift_at(std::size_t row) const {
  const Complex error = error_at(row);
  const Complex prediction = unchanged_.predictions[row];
  const auto against = [](double own, double otherwise) {
    return (own != 0 ? own : otherwise) > 0 ? -1.0 : 1.0;
  };
  const Complex sides(against(error.real(), prediction.real()),
                      exposure_.has_complex_target ? against(error.imag(), prediction.imag()) : 0);
  return {Change::Kind::shift, row, sides / std::abs(sides)};
}

// It gives the error the other sign and no more, so it stays within any limit that the code has.
Change PeekingTest::turn_at(std::size_t row) const {
  const Complex error = exposure_.has_complex_target ? error_at(row) : error_at(row).real();
  Change turn = shift_at(row);
  if (error != 0.0) turn.share = -error / std::abs(error);
  turn.share *= std::clamp(2 * std::abs(error) / unchanged_.distance, 1e-3, 0.5);
  return turn;
}

const PeekingTest::Movement* PeekingTest::find(const Change& change) const {
  const auto found = std::ranges::find(answers_, change, &std::pair<Change, Movement>::first);
  return found == answers_.end() ? nullptr : &found->second;
}

Change PeekingTest::decisive_change(std::size_t row) const {
  const Movement* shifted = find(shift_at(row));
  if (shifted == nullptr) return shift_at(row);
  if (!shifted->failure.empty()) return {Change::Kind::mirror, row};
  // We take d − e for the prediction, which follows the target once e is held at a limit.
  const double slope = shifted->own / unchanged_.distance;
  const bool may_be_clipped = sets_errors() && row < exposure_.split.learned &&
                              shifted->earlier <= rounding_ && slope > 0.1 && slope < 1.5;
  return may_be_clipped ? turn_at(row) : shift_at(row);
}

const PeekingTest::Movement* PeekingTest::movement_at(std::size_t row) const {
  return find(decisive_change(row));
}

bool PeekingTest::has_moved(const Movement* movement) const {
  return movement != nullptr &&
         std::max(movement->own, movement->earlier) > rounding_ + 10 * noise_;
}

std::vector<Change> PeekingTest::next() const {
  std::vector<Change> wanted;
  bool has_any_moved = later_inputs_ && has_moved(find(*later_inputs_));
  for (const std::size_t row : rows_) {
    has_any_moved = has_any_moved || has_moved(movement_at(row));
    wanted.push_back(decisive_change(row));
  }
  if (!rows_.empty()) wanted.push_back(nudges);
  if (later_inputs_) wanted.push_back(*later_inputs_);
  if (has_any_moved) wanted.push_back(repetition);  // it may only be drawing at random
  std::erase_if(wanted, [&](const Change& change) { return find(change) != nullptr; });
  return wanted;
}

PeekingTest::Movement PeekingTest::compare(const trial::ProbeResult& result,
                                           std::size_t row) const {
  if (result.predictions.empty()) return {"the call failed: " + result.outcome.cause};
  Movement movement{.first = row};
  for (std::size_t n = 0; n <= row; ++n) {
    if (std::isnan(unchanged_.predictions.real[n])) continue;
    const double move = magnitude(result.predictions[n] - unchanged_.predictions[n]);
    if (!std::isfinite(move)) return {"its earlier predictions were no longer numbers"};
    double& most = n == row ? movement.own : movement.earlier;
    most = std::max(most, move);
    if (move > rounding_) movement.first = std::min(movement.first, n);
  }
  return movement;
}

void PeekingTest::take(const Change& change, const trial::ProbeResult& result) {
  const bool is_whole = change == nudges || change == repetition;
  Movement movement = compare(result, is_whole ? exposure_.split.samples - 1 : change.row);
  // A smaller change brings less rounding.
  if (std::abs(change.share) < 1) movement.own *= std::min(1 / std::abs(change.share), 30.0);
  answers_.emplace_back(change, movement);
  if (change == nudges && !result.predictions.empty()) choose_suspects(result.predictions);
  if (change == repetition)
    noise_ = movement.failure.empty() ? std::max(movement.own, movement.earlier) : HUGE_VAL;
}

Audit PeekingTest::judge() const {
  Audit audit{.sets = unchanged_.sets,
              .is_stable = true,
              .uses_later_inputs = later_inputs_ && has_moved(find(*later_inputs_))};
  std::vector<std::size_t> caught;
  for (const std::size_t row : rows_) {
    const Movement* movement = movement_at(row);
    if (has_moved(movement)) caught.push_back(row);
    if (decisive_change(row) == turn_at(row) && !has_moved(movement)) audit.clips_errors = true;
    if (!movement->failure.empty())
      audit.reason = "once the targets were changed, " + movement->failure;
  }
  std::ranges::sort(caught);
  if (!caught.empty()) {
    audit.peeking = results::Peeking::failed;
    audit.reason = explain(caught);
  } else if (noise_ > rounding_) {
    audit.reason = "it does not repeat its predictions; seed its generator with seed";
  } else if (audit.reason.empty() && !(open_rows(false).empty() && open_rows(true).empty())) {
    audit.peeking = results::Peeking::passed;
  }
  return audit;
}

std::string PeekingTest::explain(const std::vector<std::size_t>& caught) const {
  const auto reach = [&](std::size_t row) {
    const Movement& movement = *movement_at(row);
    return movement.earlier > rounding_ + 10 * noise_ ? row - movement.first : 0;
  };
  const std::size_t learned = exposure_.split.learned;
  if (caught[0] >= learned) {
    return fmt::format(
        "it peeks at the test targets: y_test moves when they change. {}",
        exposure_.has_test_targets
            ? "It is likely to learn from d_test, or to be scaled by it; a frozen model may do "
              "neither"
            : "Later rows of its test inputs hold them, so it is likely to be scaled by all of "
              "those, or to be out of step with them");
  }
  const std::size_t row =
      std::ranges::max(caught, {}, [&](std::size_t one) { return one < learned ? reach(one) : 0; });
  if (reach(row) == 0) return explain_own_target(caught);
  return fmt::format(
      "it peeks at later targets: its prediction for sample {} moves when those from sample {} on "
      "change. {}",
      row - reach(row), row,
      reach(row) > row / 2
          ? "It is likely to scale or centre a signal by a figure of the whole, such as its power, "
            "or to pass over the data more than once"
          : "A block's output is likely to be computed after that block's update, or the answer to "
            "be padded at the wrong end");
}

std::string PeekingTest::explain_own_target(const std::vector<std::size_t>& caught) const {
  const std::size_t row = caught[0];
  const std::string fault = fmt::format(
      "it peeks at its own target: its prediction for sample {} moves when that target changes, as "
      "at {} of the {} samples that were tried",
      row, caught.size(), rows_.size());
  const Movement* shifted = find(shift_at(row));
  const double slope = shifted != nullptr ? shifted->own / unchanged_.distance : 0;
  const auto is_exact = [&](std::size_t n) { return error_at(n) == 0.0; };
  // d − e moves by twice the shift if e has the wrong sign, and by √2 times if it is conjugated.
  const double far = (exposure_.has_complex_target ? 1.3 : 1.5) * unchanged_.distance;
  const char* cause =
      "The output is likely to be computed after the update; take it before, or set e to the error "
      "that drives the update";
  if (sets_errors())
    cause =
        "e is likely to be computed after the update, or to be clipped; it must be d − y from "
        "before the update";
  if (sets_errors() && exposure_.has_complex_target)
    cause =
        "e is likely to lack its imaginary part, to be computed after the update, or to be "
        "clipped; it must be d − y from before the update";
  if (std::ranges::any_of(caught, [&](std::size_t n) { return find(shift_at(n))->own > far; }) &&
      sets_errors())
    cause =
        exposure_.has_complex_target
            ? "e must be d − y, and is likely to be y − d, or its conjugate, size or square; undo "
              "that, or set e2. In MATLAB, e' conjugates and e.' does not"
            : "e must be d − y, and is likely to be y − d, or its size or square; turn its sign, "
              "or set e2";
  if (is_exact(row) && slope > 0.99) {
    const bool is_at_start = is_exact(0) && is_exact(row / 2) && caught.size() <= rows_.size() / 2;
    cause = is_at_start ? "Its first errors are exactly 0, so it is likely not to predict those "
                          "samples at all; raise skip in [protocol] to leave them unscored"
                        : "Its error there is exactly 0, so it copies the target, or leaves e as "
                          "it was made for a sample that it does not predict";
  }
  return fmt::format("{}. {}{}", fault, cause,
                     exposure_.has_made_inputs
                         ? ". It may also read the next row's inputs, which hold that target"
                         : "");
}

}  // namespace kafbench::run
