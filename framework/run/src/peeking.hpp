// The test for peeking.
//
// A model is only ever shown a target after its prediction. A call holds them all from the start,
// so nothing stops it from using one too early, and authors often do by a slip: they store the
// output after the update, or scale the signal by its whole power. Such code beats every rival.
//
// So we run the call again with the targets changed from some row on. No prediction up to and
// including that row may move. This class chooses the rows and judges the answers; it runs nothing.
#pragma once

#include <run/audit.hpp>
#include <trial/probe.hpp>

namespace kafbench::run {

class PeekingTest {
 public:
  /// What the call is given.
  struct Exposure {
    trial::Split split;
    bool has_test_targets = false;
    bool has_made_inputs = false;  ///< that are made from the target
    bool has_other_inputs = false;
    bool has_complex_target = false;
  };
  /// A brief test is for another setting of code that has passed the full one.
  enum class Depth { full, brief };

  /// `unchanged` is ok, and is the call's answer to its signals as they are.
  PeekingTest(const Exposure& exposure, Depth depth, trial::ProbeResult unchanged);

  /// What it still wants tried, given all that it has been shown. Empty once it can judge.
  [[nodiscard]] std::vector<trial::Change> next() const;
  void take(const trial::Change& change, const trial::ProbeResult& result);
  [[nodiscard]] Audit judge() const;

 private:
  /// How far the predictions up to a changed row have moved.
  struct Movement {
    std::string failure;    ///< if the call gave none to compare
    double own = 0;         ///< that of the row itself
    double earlier = 0;     ///< the most of any before it
    std::size_t first = 0;  ///< the first row that has moved
  };

  [[nodiscard]] std::vector<std::size_t> open_rows(bool are_tested) const;
  void choose_rows(const std::vector<std::size_t>& open);
  void choose_suspects(const host::Sequence& nudged);
  [[nodiscard]] Movement compare(const trial::ProbeResult& result, std::size_t row) const;
  [[nodiscard]] bool sets_errors() const;
  /// 0 for a test sample, whose target it does not have.
  [[nodiscard]] trial::Complex error_at(std::size_t row) const;
  [[nodiscard]] trial::Change shift_at(std::size_t row) const;
  [[nodiscard]] trial::Change turn_at(std::size_t row) const;
  /// The one by which a row is judged: the shift, unless what that gave calls for another.
  [[nodiscard]] trial::Change decisive_change(std::size_t row) const;
  [[nodiscard]] const Movement* find(const trial::Change& change) const;
  /// By its decisive change. Null if it is yet to be tried.
  [[nodiscard]] const Movement* movement_at(std::size_t row) const;
  [[nodiscard]] bool has_moved(const Movement* movement) const;
  [[nodiscard]] std::string explain(const std::vector<std::size_t>& caught) const;
  [[nodiscard]] std::string explain_own_target(const std::vector<std::size_t>& caught) const;

  Exposure exposure_;
  Depth depth_;
  trial::ProbeResult unchanged_;
  double rounding_;
  double noise_ = 0;  // between two runs on the same signals
  std::vector<std::size_t> rows_;
  std::optional<trial::Change> later_inputs_;
  std::vector<std::pair<trial::Change, Movement>> answers_;
};

}  // namespace kafbench::run
