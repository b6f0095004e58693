#include "bundle.hpp"

#include <base/checksum.hpp>
#include <datasets/files.hpp>

namespace kafbench::run {
namespace {

namespace fs = std::filesystem;

fs::path resolved(const fs::path& folder) {
  std::error_code ignored;
  return weakly_canonical(absolute("." / folder), ignored);
}

bool leads_out(const fs::path& path) {
  return path.is_absolute() || std::ranges::count(path, "..") > 0;
}

class Bundler {
 public:
  void add_code(const host::Source& source, const std::vector<fs::path>& files) {
    homes_ = {{resolved(source.folder), ""}};
    if (!source.file().empty()) {
      const std::string member = source.member();
      add_home(source,
               member.empty() ? source.name : source.name.substr(0, source.name.rfind(':')));
    }
    for (const std::string& folder : source.path) add_home(source, folder);
    for (const fs::path& file : files) {
      const bool is_code = file.extension() == ".py" || file.extension() == ".m";
      is_code ? add_file(place_of(file), file) : add_data(file);
    }
  }

  // A library does not say what it was built from. new-plugin puts that one folder above it.
  void add_sources(const host::Plugin& plugin) {
    const std::string& id = plugin.id();
    const fs::path folder = resolved(plugin.own_files().at(0).parent_path()).parent_path();
    const fs::path recipe = folder / "CMakeLists.txt";
    if (std::error_code ignored;
        !is_regular_file(folder / (id + ".cpp"), ignored) || !is_regular_file(recipe, ignored) ||
        datasets::read_bytes(recipe).find("kafbench_add_plugin(" + id + " ") == std::string::npos)
      return;
    for (const fs::path& file : {recipe, folder / (id + ".cpp")})
      add_file(id / file.filename(), file);
  }

  void add_file_of_algorithms(const fs::path& file) {
    if (file != file.filename()) bundle_.moves[file] = file.filename();
    add_file(file.filename(), file);
  }

  void add_data(const fs::path& file) {
    if (std::ranges::count(bundle_.data, file.filename().string()) == 0)
      bundle_.data.push_back(file.filename());
  }

  [[nodiscard]] const results::Bundle& bundle() const { return bundle_; }

 private:
  // A path within the suite's folder keeps its form. Any other keeps only its last name.
  void add_home(const host::Source& source, const std::string& written) {
    const fs::path path = fs::path(source.folder) / written;
    std::error_code ignored;
    const bool is_folder = is_directory(path, ignored);
    const fs::path home = resolved(is_folder ? path : path.parent_path());
    fs::path place = written;
    if (leads_out(place)) {
      place = is_folder ? home.filename() : path.filename();
      bundle_.moves[written] = place;
    }
    homes_[home] = is_folder ? place : place.parent_path();
  }

  [[nodiscard]] fs::path place_of(const fs::path& file) const {
    const fs::path folder = resolved(file.parent_path());
    for (fs::path above = folder; above.has_relative_path(); above = above.parent_path()) {
      if (homes_.contains(above))
        return (homes_.at(above) / folder.lexically_relative(above) / file.filename())
            .lexically_normal();
    }
    // The code found it by itself. Beside the suite it is found too, with any package around it.
    fs::path top = folder;
    while (top.has_relative_path() && exists(top / "__init__.py")) top = top.parent_path();
    return (folder / file.filename()).lexically_relative(top);
  }

  void add_file(const std::string& place, const fs::path& path) {
    if (std::error_code ignored; !is_regular_file(path, ignored)) return;
    const results::Bundle::File file{place, resolved(path.parent_path()) / path.filename(),
                                     base::sha256_of_file(path)};
    if (std::ranges::none_of(bundle_.files, [&](const results::Bundle::File& other) {
          return other.place == place && other.checksum == file.checksum;
        }))
      bundle_.files.push_back(file);
  }

  results::Bundle bundle_;
  std::map<fs::path, fs::path> homes_;  // the folders of one piece of code, and their places
};

}  // namespace

results::Bundle bundle_of(const suite::Suite& suite) {
  Bundler bundler;
  for (const auto& script : suite.scripts) bundler.add_code(script->source(), script->own_files());
  std::set<const host::Plugin*> seen;
  for (const suite::Dataset& dataset : suite.datasets) {
    if (const auto& function = dataset.function)
      bundler.add_code(function->source, function->files);
    for (const fs::path& file : dataset.source.files) {
      if (dataset.origin.kind() != results::Origin::Kind::catalogue) bundler.add_data(file);
    }
    for (const suite::Algorithm& algorithm : dataset.algorithms) {
      const host::Plugin& plugin = *algorithm.plugin;
      if (plugin.language() == host::Language::native && seen.insert(&plugin).second)
        bundler.add_sources(plugin);
    }
  }
  for (const std::string& argument : suite.added) {
    if (const suite::Newcomer newcomer(argument); newcomer.is_file_of_algorithms())
      bundler.add_file_of_algorithms(newcomer.name);
  }
  return bundler.bundle();
}

}  // namespace kafbench::run
