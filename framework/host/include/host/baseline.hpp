// A model that ignores its inputs, wrapped so that it is given all that the others are.
//
// An algorithm learns of its series from its inputs: which one a sample is of, and through lags
// what its last targets were. A baseline reads no input, so it would mix the series up, and miss
// each target whose sample is left out. The wrapper therefore keeps a model for each series, and
// teaches it that series' targets as their rows pass. One that counts rows, as a seasonal baseline
// does, is also told of each row that it does not learn.
#pragma once

#include <host/blueprint.hpp>

namespace kafbench::host {

/// Throws ModelError.
std::unique_ptr<Model> make_baseline(const Blueprint& blueprint, const Shape& shape);

/// One series' part of what such a model saves. Its state is these parts in order.
std::string baseline_part(std::size_t next_row, std::string_view state);

}  // namespace kafbench::host
