// Forward selection of the terms of a regression, under the Bayesian information criterion.
//
// A term is worth taking if N log(RSS before / RSS after) exceeds log N and its own penalty, which
// is −2 log of how likely it was beforehand. Without that, one of 200 lags would always pass.
//
// Rows of one time often share a shock, as three nearby sites share the weather. They are then one
// piece of evidence and not three, so N is divided by the term's design effect: how much more its
// score varies over those rows together than it would if they were independent.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace kafbench::pipeline {

struct Candidate {
  std::vector<double> values;  ///< beside the targets; NaN where it is missing
  double penalty = 0;
  /// Its square and its cube are tried too, since y = x² has no correlation with x.
  bool may_bend = false;
};

struct Selected {
  std::vector<std::size_t> candidates;  ///< in order
  double error = 0;                     ///< the root mean square that is left
  double design_effect = 1;             ///< of that
};

/// Whether one more candidate may join the others, if it leaves this share of the error.
using Admission =
    std::function<bool(const std::vector<std::size_t>& others, std::size_t candidate, double left)>;

/// `times` is beside the targets, and never falls. It is empty if no two rows share one.
Selected select_forward(std::span<const double> targets, const std::vector<Candidate>& candidates,
                        std::size_t most_terms, const Admission& admits = {},
                        std::span<const double> times = {});

}  // namespace kafbench::pipeline
