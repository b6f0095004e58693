// A few steps on made-up samples, before any trial. They show the faults that would fail every
// trial, and what an object offers, which its class need not say.
#pragma once

#include "object.hpp"

namespace kafbench::host {

/// Returns the predictions, and adds to `findings` as it goes. Throws ModelError.
std::vector<double> rehearse_object(const std::shared_ptr<Interpreter>& interpreter, Recipe recipe,
                                    Findings& findings);

}  // namespace kafbench::host
