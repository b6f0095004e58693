// The test data of one run, where they are not simply its scored samples.
//
// A suite may swap columns in the test set, to test on clean data after training on noisy ones. And
// where equations change with n, each point of a test curve is scored on the system that is in
// force at its step: the test rows are computed again, from the same draws, with n held there.
#pragma once

#include "fold.hpp"

namespace kafbench::run {

/// The numbers of samples learned at which a test curve is taken. Empty if there is no test set.
/// `changes` are the first samples after known changes.
std::vector<std::size_t> test_steps(const suite::Suite& suite, const suite::Dataset& dataset,
                                    const std::vector<std::size_t>& changes);

class TestSets {
 public:
  /// `steps` may be empty. Throws datasets::DataError.
  TestSets(const suite::Suite& suite, const suite::Dataset& dataset, const Fold& fold,
           const std::vector<std::size_t>& steps);

  /// Gives a trial on this fold its test samples.
  void equip(trial::Trial& trial) const;
  /// The points of its test curve. May be empty.
  [[nodiscard]] trial::TestCurve curve_for(const trial::Trial& trial) const;
  /// The fold's, as the test set has it.
  [[nodiscard]] const datasets::Table& table() const { return *table_; }

 private:
  void follow_system(const suite::Dataset& dataset, const Fold& fold);

  datasets::SharedTable table_;
  std::shared_ptr<const pipeline::Rows> rows_;
  std::vector<trial::TestCurve::Point> points_;
  bool system_changes_ = false;
};

}  // namespace kafbench::run
