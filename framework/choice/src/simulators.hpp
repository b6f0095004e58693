// The lags with which a model runs free best.
//
// What predicts one row ahead is no guide: the last target wins there, and in a free run it only
// feeds errors back. So a few sets of lags are tried in free run itself. A linear, a cubic and a
// kernel regression stand for the field, since they can be solved at once and need hardly any
// tuning. Each is fitted without one stretch of the training rows, and run free over that stretch.
#pragma once

#include "inputs.hpp"

namespace kafbench::choice {

/// Fills in the layout's inputs. Throws DataError if the rows are too few.
Simulators choose_simulators(const Material& material, Layout& layout);

}  // namespace kafbench::choice
