// How much each input should count in a distance.
//
// A kernel filter's atoms are round, so an input that hardly matters blurs them as much as one that
// does. A Gaussian process with the kernel exp(−Σ wₗ² (aₗ − bₗ)² / 2) finds the weights w under
// which some samples are likeliest: automatic relevance determination, as in Rasmussen and
// Williams, Gaussian Processes for Machine Learning, chapter 5.
#pragma once

#include <choice/choice.hpp>
#include <pipeline/samples.hpp>

namespace kafbench::choice {

struct Relevance {
  double weight;
  double evidence;  ///< by how much the log likelihood would fall without this input
};

/// For each input of some standardised samples, from a few hundred of them.
std::vector<Relevance> find_relevance(const Samples& samples);

}  // namespace kafbench::choice
