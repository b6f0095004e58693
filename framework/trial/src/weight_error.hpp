// The distance of a linear model's weights from the true ones: the mean-square deviation, or MSD.
//
// A plugin has no way to hand over its weights, and needs none. If it computes f(u) = wᵀu + b, then
// wᵢ = f(eᵢ) − f(0) at the unit vector eᵢ. Whether it does is seen from other inputs.
#pragma once

#include <host/model.hpp>
#include <trial/trial.hpp>

namespace kafbench::trial {

/// ‖w − w₀‖² at the end of a bin, in the units of the data. Empty if the model is not linear.
std::optional<double> weight_error(host::Model& model, const Trial& trial, std::size_t bin);

}  // namespace kafbench::trial
