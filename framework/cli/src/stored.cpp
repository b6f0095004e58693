#include "stored.hpp"

#include <base/atomic_file.hpp>
#include <datasets/files.hpp>
#include <results/json.hpp>

namespace kafbench::cli {

std::filesystem::path results_file(const std::filesystem::path& run) {
  return std::filesystem::is_regular_file(run) ? run : run / "results.json";
}

results::Results read_results(const std::filesystem::path& run) {
  const std::filesystem::path file = results_file(run);
  std::string text = datasets::read_bytes(file);
  // JSON is never in a legacy code page, so a stray byte is damage, which the parser then names.
  const bool is_wide = text.substr(0, 4).find('\0') != std::string::npos;
  if (is_wide) text = datasets::decode_text(text, file.string());
  return results::from_json(text, file.string());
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
    base::AtomicFile file(folder / name);
    file.write(content);
    file.commit();
  }
}

}  // namespace kafbench::cli
