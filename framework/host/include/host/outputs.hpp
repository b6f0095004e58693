// A model for each output, which is how any plugin runs on several targets, or on a complex one.
//
// The models get the same inputs, parameters and seed. So each predicts just what it would if its
// output were the only target. Their time, atoms, memory and multiplications add up.
#pragma once

#include <host/model.hpp>
#include <memory>
#include <vector>

namespace kafbench::host {

/// Each model has `parts` numbers of every target: one, or two if it takes complex values itself.
std::unique_ptr<Model> join_outputs(std::vector<std::unique_ptr<Model>> models, std::size_t parts);

}  // namespace kafbench::host
