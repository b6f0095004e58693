#pragma once

#include "dialect.hpp"

namespace kafbench::host {

/// The environment variables that this code may read, with their values.
///
/// Reading one takes no call to the system, so nothing can watch it. A file that speaks of getenv
/// or environ is taken to read each variable whose name it has.
std::string variables_named_in(const Paths& code);

}  // namespace kafbench::host
