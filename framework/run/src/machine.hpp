#pragma once

#include <string>

namespace kafbench::run {

const std::string& processor_name();
std::string system_name();

}  // namespace kafbench::run
