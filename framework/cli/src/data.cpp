#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <base/atomic_file.hpp>
#include <base/checksum.hpp>
#include <base/names.hpp>
#include <datasets/catalogue.hpp>
#include <datasets/download.hpp>

#include "commands.hpp"
#include "stored.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

std::string_view state_of(const datasets::PublishedFile& file,
                          const std::filesystem::path& directory) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(directory / file.path, ignored))
    return "missing";
  return base::sha256_of_file(directory / file.path) == file.checksum ? "present" : "damaged";
}

// That of its first file that is not in order.
std::string_view state_of(const datasets::CatalogueEntry& entry,
                          const std::filesystem::path& directory) {
  for (const datasets::PublishedFile& file : entry.files()) {
    if (const std::string_view state = state_of(file, directory); state != "present") return state;
  }
  return "present";
}

std::vector<datasets::CatalogueEntry> entries_named(const std::vector<std::string>& wanted) {
  const auto& all = datasets::catalogue();
  std::vector<std::string> names;
  for (const auto& entry : all) names.push_back(entry.name);
  names.emplace_back("all");
  std::vector<datasets::CatalogueEntry> chosen;
  for (const std::string& name : wanted) {
    if (name == "all") return all;
    const auto found = std::ranges::find(all, name, &datasets::CatalogueEntry::name);
    if (found == all.end())
      throw std::invalid_argument(
          fmt::format("the catalogue has no dataset \"{}\"; {}", name, base::suggest(name, names)));
    chosen.push_back(*found);
  }
  return chosen;
}

// Nothing is written until all of it has come and its checksum is right.
void fetch_one(const datasets::PublishedFile& published, const std::filesystem::path& path,
               std::string mirror) {
  if (!mirror.empty() && !mirror.ends_with('/')) mirror += '/';
  ProgressBar progress("bytes");
  const std::string bytes =
      datasets::download(mirror.empty() ? published.url : mirror + published.path,
                         published.checksum, [&](std::size_t done, std::size_t total) {
                           if (total > 0) progress.update(done, total);
                         });
  std::filesystem::create_directories(path.parent_path());
  if (is_regular_file(path)) set_aside(path);  // it may be the user's own edition
  base::AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

// Returns whether it is now in order.
bool provide(const std::string& name, const datasets::PublishedFile& file,
             const std::filesystem::path& directory, const std::string& mirror) {
  const std::filesystem::path path = directory / file.path;
  try {
    const bool is_there = state_of(file, directory) == "present";
    if (!is_there) fetch_one(file, path, mirror);
    print_line(fmt::format("{} is {} {}", name, is_there ? "already in" : "now in", path.string()));
    return true;
  } catch (const std::runtime_error& error) {
    print_message(fmt::format("{}\nTry --mirror, or put the file at {} by hand.", error.what(),
                              path.string()));
    return false;
  }
}

}  // namespace

ExitStatus data_list(const DataOptions& options) {
  const std::filesystem::path directory = data_directory(options.data_directory);
  print_line("In " + directory.string());
  for (const datasets::CatalogueEntry& entry : datasets::catalogue()) {
    print_line();
    print_line(fmt::format("{}: {}", entry.name, state_of(entry, directory)));
    std::vector<std::string> paths;
    for (const datasets::PublishedFile& file : entry.files()) paths.push_back(file.path);
    print_wrapped(fmt::format("{}. File{}: {}", entry.description, paths.size() > 1 ? "s" : "",
                              fmt::join(paths, ", ")),
                  4);
    print_wrapped(entry.credit, 4);
  }
  return done;
}

ExitStatus data_fetch(const DataOptions& options) {
  const std::filesystem::path directory = data_directory(options.data_directory);
  ExitStatus status = done;
  for (const datasets::CatalogueEntry& entry : entries_named(options.names)) {
    const std::string name = (entry.more_files.empty() ? "" : "A part of ") + entry.name;
    bool is_whole = true;
    for (const datasets::PublishedFile& file : entry.files())
      is_whole = provide(name, file, directory, options.mirror) && is_whole;
    if (is_whole) print_wrapped(entry.credit, 4);
    if (!is_whole) status = trial_failed;
  }
  return status;
}

std::filesystem::path data_directory(const std::filesystem::path& chosen) {
  return chosen.empty() ? datasets::default_data_directory() : chosen;
}

}  // namespace kafbench::cli
