#pragma once

#include <results/measure.hpp>

// The function in each file of this folder, in the order in which reports list them.
#define KAFBENCH_MEASURES(EACH) \
  EACH(rmse_measure)            \
  EACH(mae_measure)             \
  EACH(nmse_measure)            \
  EACH(evm_measure)             \
  EACH(ser_measure)             \
  EACH(ber_measure)             \
  EACH(msd_measure)             \
  EACH(steady_state_measure)    \
  EACH(huber_measure)

namespace kafbench::results {

#define KAFBENCH_DECLARE_MEASURE(function) const Measure& function();
KAFBENCH_MEASURES(KAFBENCH_DECLARE_MEASURE)

}  // namespace kafbench::results
