// The parameters under which a Gaussian process finds its samples most likely. Van Vaerenbergh,
// Santamaría and Lázaro-Gredilla, "Estimation of the forgetting factor in kernel recursive least
// squares", IEEE MLSP 2012.
//
// Without a budget, KRLS-T is a Gaussian process over input and time. So the targets d of N samples
// are N(0, sA), where s is the signal's power and
//
//   Aᵢⱼ = forgetting^(|i − j| / 2) κ(uᵢ, uⱼ) + regularization · [i = j].
//
// The estimate minimises J = ½ dᵀ(sA)⁻¹d + ½ log det sA + ½ N log 2π. No validation data are
// needed, since the determinant itself penalises a model that would fit anything.
#pragma once

#include <kafbench/sdk/description.hpp>
#include <kafbench/sdk/estimation.hpp>
#include <optional>

namespace kafbench {

ParameterEstimator marginal_likelihood(bool with_forgetting);

/// J at the task's present values. Without a `power`, at the best one, which is dᵀA⁻¹d / N. It is
/// public so that the objective can be checked against KAFBOX's at a given point.
double negative_log_likelihood(EstimationTask& task, std::optional<double> power = {});

}  // namespace kafbench
