// A range of horizons, as a model for each lead.
//
// Tomorrow evening's load follows from today's in another way than the next half hour's does, and
// each target is known after its own wait. So each lead is a trial of its own, with the same
// parameters and the same targets. Their errors are averaged, and their costs add up.
#pragma once

#include <trial/trial.hpp>

namespace kafbench::trial {

/// It adds the curve "lead mse", and with intervals "lead coverage". What shows single predictions,
/// such as an excerpt, is of the longest lead. A draw of a search runs only a few of the leads.
TrialResult run_leads(const Trial& trial, const OnProgress& on_progress);

}  // namespace kafbench::trial
