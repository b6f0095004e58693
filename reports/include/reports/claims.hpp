// A judged claim, in words.
#pragma once

#include <results/results.hpp>

namespace kafbench::reports {

/// "holds", "fails" or "undecided".
const char* verdict(const results::Claim& claim);

/// A sentence with the figures for each algorithm that the claim is about.
std::vector<std::string> evidence(const results::Claim& claim);

}  // namespace kafbench::reports
