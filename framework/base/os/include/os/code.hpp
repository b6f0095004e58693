// The files of the code that this process runs.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace kafbench::os {

/// Where this program can be read, even if its file has been replaced since it began. It may be a
/// symbolic link. The twin gives the file's own path, whatever is there now.
std::filesystem::path own_program();

/// The names of the symbols and the libraries that a loaded library uses, each with a zero after
/// it. The twin knows no format of library, so it gives every text in the file that could be a
/// name.
std::string names_used_by(const std::filesystem::path& library);

/// All the libraries that a loaded one needs, at first hand or not. The twin knows of none.
std::vector<std::filesystem::path> libraries_needed_by(const std::filesystem::path& library);

}  // namespace kafbench::os
