#pragma once

#include <string>

namespace kafbench::trial {

const std::string& processor_name();
std::string system_name();

}  // namespace kafbench::trial
