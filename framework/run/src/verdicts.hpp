#pragma once

#include <results/results.hpp>
#include <suite/suite.hpp>

namespace kafbench::run {

/// Tests a claim against the finished results of its dataset.
results::Claim judge(const suite::Claim& claim, const results::Dataset& dataset);

}  // namespace kafbench::run
