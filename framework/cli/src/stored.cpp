#include "stored.hpp"

#include <base/atomic_file.hpp>
#include <base/folders.hpp>
#include <datasets/files.hpp>
#include <results/json.hpp>

#include "terminal.hpp"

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

void set_aside(const std::filesystem::path& file) {
  std::string copy;
  for (int number = 1; copy.empty() || std::filesystem::exists(copy); ++number)
    copy = file.string() + ".old" + std::to_string(number);
  std::filesystem::copy_file(file, copy);
  print_message("the earlier " + file.string() + " is kept as " + copy);
}

void save_files(const std::filesystem::path& folder,
                const std::map<std::string, std::string>& files) {
  base::make_folder(folder);
  for (const auto& [name, content] : files) {
    base::AtomicFile file(folder / name);
    file.write(content);
    file.commit();
  }
}

}  // namespace kafbench::cli
