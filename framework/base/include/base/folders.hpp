#pragma once

#include <filesystem>
#include <string>

namespace kafbench::base {

/// Unless it is there, or its name is empty. Throws std::system_error.
void make_folder(const std::filesystem::path& folder);

/// Empty if it is not set.
std::string environment_variable(const char* name);

/// The folder that `own_variable` names; or else kafbench/ in the one that `xdg_variable` names; or
/// else in `below_home`. Empty if there is no home either.
std::filesystem::path user_folder(const char* own_variable, const char* xdg_variable,
                                  const char* below_home);

}  // namespace kafbench::base
