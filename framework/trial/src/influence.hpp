#pragma once

#include <trial/trial.hpp>

namespace kafbench::trial {

/// How much a model leans on each input of the layout: the root mean square by which its
/// predictions move when that input is shuffled among the samples of the trial's excerpt. It needs
/// no target, and suits any algorithm. Empty for a baseline, and for very many inputs.
results::Curve measure_influence(host::Model& model, const Trial& trial);

}  // namespace kafbench::trial
