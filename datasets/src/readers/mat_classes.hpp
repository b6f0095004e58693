#pragma once

#include <filesystem>
#include <string>

namespace kafbench::datasets {

/// The class that a MAT-file of version 7.3 gives a variable, such as "double". Empty if it has
/// none.
///
/// Some writers store that name with no zero after it. matio then loses its last letter, and takes
/// the variable for one of no class.
std::string class_in_hdf5(const std::filesystem::path& path, const char* variable);

}  // namespace kafbench::datasets
