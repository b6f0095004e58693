#pragma once

#include "interpreted/dialect.hpp"

namespace kafbench::host {

/// The files in these folders that a MATLAB class or call could call or read, in any trial.
///
/// MATLAB has no imports, so every word of the code that is the name of a file counts, and so on
/// from that file. Where code builds a name, as in feval(['kernel_' type]), so does every file with
/// one of its strings in its name, or one of the suite's. To take too many only costs a rerun.
Paths reachable_files(const Source& source, const Paths& folders);

bool has_persistent_variables(const std::filesystem::path& file);

}  // namespace kafbench::host
