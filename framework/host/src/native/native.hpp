// Plugins that are shared libraries, behind plugin.h.
#pragma once

#include "declarations.hpp"

namespace kafbench::host {

std::unique_ptr<Plugin> open_library(const std::filesystem::path& path);

std::unique_ptr<Model> create_instance(const kafbench_plugin& table, const Extensions& extensions,
                                       const Values& values, const Form& form, std::uint64_t seed);

/// For Plugin::estimate(), which then checks the values.
Estimate call_estimator(const kafbench_ext_estimate& extension, const Values& values,
                        const std::vector<std::size_t>& free, const EstimationData& data,
                        std::uint64_t seed);

}  // namespace kafbench::host
