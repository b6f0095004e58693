// A few steps on made-up samples, before any trial. They show the faults that would fail every
// trial, and what an object offers, which its class need not say.
#pragma once

#include "object.hpp"

namespace kafbench::host {

/// Returns the predictions, and adds to `findings` as it goes. Throws ModelError.
std::vector<double> rehearse_object(const std::shared_ptr<Interpreter>& interpreter, Recipe recipe,
                                    Findings& findings);

/// Whether what an object learns depends on which input it predicted last. Throws ModelError.
bool leans_on_predict(const std::shared_ptr<Interpreter>& interpreter, const Recipe& recipe);

/// Whether one object's predictions depend on what another learns. Throws ModelError.
bool shares_state(const std::shared_ptr<Interpreter>& interpreter, const Recipe& recipe);

/// Whether they are equal, gaps included.
bool are_same_answers(std::span<const double> one, std::span<const double> other);

}  // namespace kafbench::host
