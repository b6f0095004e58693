// Results on disk.
#pragma once

#include <filesystem>
#include <results/results.hpp>

namespace kafbench::cli {

/// The results.json of a run's folder. A file stands for itself.
std::filesystem::path results_file(const std::filesystem::path& run);

results::Results read_results(const std::filesystem::path& run);

/// Keeps a copy of a file of the user's that is about to be replaced, and says so.
void set_aside(const std::filesystem::path& file);

/// Replaces files in a folder, by name, whoever wrote them. So it is for those that the user has
/// named, and for a site; results::OutputFolder is for the rest. Throws std::system_error.
void save_files(const std::filesystem::path& folder,
                const std::map<std::string, std::string>& files);

}  // namespace kafbench::cli
