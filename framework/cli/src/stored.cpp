#include "stored.hpp"

#include <datasets/files.hpp>
#include <results/atomic_file.hpp>
#include <results/json.hpp>

namespace kafbench::cli {

std::filesystem::path results_file(const std::filesystem::path& run) {
  return std::filesystem::is_regular_file(run) ? run : run / "results.json";
}

results::Results read_results(const std::filesystem::path& run) {
  const std::filesystem::path file = results_file(run);
  return results::from_json(datasets::decode_text(datasets::read_bytes(file), file.string()),
                            file.string());
}

std::filesystem::path made_folder(const std::filesystem::path& folder) {
  std::error_code error;
  if (!folder.empty()) std::filesystem::create_directories(folder, error);
  if (error) throw std::system_error(error, "cannot make the folder " + folder.string());
  return folder;
}

void save_files(const std::filesystem::path& folder,
                const std::map<std::string, std::string>& files) {
  made_folder(folder);
  for (const auto& [name, content] : files) {
    results::AtomicFile file(folder / name);
    file.write(content);
    file.commit();
  }
}

}  // namespace kafbench::cli
