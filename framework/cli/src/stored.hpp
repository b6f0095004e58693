// Results on disk.
#pragma once

#include <filesystem>
#include <results/results.hpp>

namespace kafbench::cli {

/// The results.json of a run's folder. A file stands for itself.
std::filesystem::path results_file(const std::filesystem::path& run);

results::Results read_results(const std::filesystem::path& run);

/// Makes the folder if need be. Throws std::system_error.
std::filesystem::path made_folder(const std::filesystem::path& folder);

/// Replaces files in a folder, by name. Throws std::system_error.
void save_files(const std::filesystem::path& folder,
                const std::map<std::string, std::string>& files);

}  // namespace kafbench::cli
