// From a trial of a suite to a model that goes on with further rows.
#pragma once

#include <deploy/deployment.hpp>
#include <suite/suite.hpp>
#include <trial/trial.hpp>

namespace kafbench::run {

/// Why no model of this suite can go on with further rows. Empty if one can.
std::string obstacle_to_deploying(const suite::Suite& suite);

/// The model of a trial on that suite's dataset, once it has been through the whole file. `scale`
/// is the one that the trial's values were resolved with. Throws std::runtime_error.
deploy::Deployment deploy_trial(const suite::Dataset& dataset, const trial::Trial& trial,
                                double scale);

/// How that model's stream could differ from a run of the suite. Empty if it cannot.
std::string deployment_caution(const suite::Dataset& dataset, const trial::Trial& trial);

}  // namespace kafbench::run
