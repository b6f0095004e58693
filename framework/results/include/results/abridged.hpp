// A results.json that is small enough to publish, and that still merges.
//
// Most of a large file is curves with 17 digits, of which a chart shows three. So every score of
// every run stays exact, and the rest is cut down:
//
// - A curve keeps two letters for each point: one of 4,094 levels, evenly spaced in decibels
//   between its least and its greatest value.
// - The test along a stream needs only the mean of the losses and their first few cosine
//   coefficients. Those stay exact. The losses themselves keep one letter each, which is enough for
//   the second test that bursts get.
// - The largest errors, the draws of searches and the statistics of transforms are left out. So is
//   all that the page of a large field never draws.
#pragma once

#include <results/results.hpp>

namespace kafbench::results {

/// The text of such a file. from_json() reads it like any other.
std::string to_abridged_json(Results results);

}  // namespace kafbench::results
