#include <fmt/format.h>

#include <algorithm>
#include <boost/dll/runtime_symbol_info.hpp>
#include <cstdlib>
#include <host/registry.hpp>
#include <set>
#include <sstream>

#include "interpreted/script.hpp"
#include "native/native.hpp"

namespace kafbench::host {

namespace fs = std::filesystem;

namespace {
fs::path chosen_prefix;
}  // namespace

std::unique_ptr<Plugin> open_plugin(const Source& source) {
  if (source.language == Language::native) return open_library(source.name);
  return open_script(source, dialect_of(source.language));
}

Source Registry::announced(Source source) const {
  source.interpreter =
      source.language == Language::python ? interpreters_.python : interpreters_.octave;
  // Large packages take seconds to load, however short the trials are.
  if (interpreters_.timeout) source.patience = std::max(*interpreters_.timeout, 20.0);
  if (interpreters_.on_opening) interpreters_.on_opening(source);
  return source;
}

std::unique_ptr<Plugin> Registry::open(Source source) const {
  return open_plugin(announced(std::move(source)));
}

std::unique_ptr<TableFunction> Registry::open_function(Source source) const {
  return std::make_unique<TableFunction>(announced(std::move(source)));
}

Registry::Registry(const std::vector<fs::path>& directories, Interpreters interpreters)
    : interpreters_(std::move(interpreters)) {
  std::set<fs::path> seen;
  for (const fs::path& directory : directories) {
    std::error_code error;
    std::vector<fs::path> libraries;
    for (const auto& entry : fs::directory_iterator(directory, error)) {
      if (entry.path().extension() == ".so") libraries.push_back(entry.path());
    }
    if (error) skipped_.push_back(fmt::format("{}: {}", directory.string(), error.message()));
    std::ranges::sort(libraries);
    std::erase_if(libraries, [&](const fs::path& library) {
      return !seen.insert(fs::weakly_canonical(library, error)).second;
    });
    const bool all_are_safe = libraries.empty() || fault_in_loading(libraries).empty();
    for (const fs::path& library : libraries) {
      if (const std::string fault = all_are_safe ? "" : fault_in_loading({library});
          fault.empty()) {
        load(library);
      } else {
        skipped_.push_back(fmt::format("{}: as it was loaded, {}", library.string(), fault));
      }
    }
  }
}

void Registry::load(const fs::path& library) {
  try {
    const std::shared_ptr<const Plugin> plugin = open_library(library);
    const auto [kept, is_first] = plugins_.try_emplace(plugin->id(), plugin);
    if (!is_first) {
      skipped_.push_back(fmt::format("{}: {} comes from {} instead", library.string(), plugin->id(),
                                     kept->second->own_files()[0].string()));
    }
  } catch (const LoadError& error) {
    skipped_.emplace_back(error.what());
  }
}

const Plugin* Registry::find(const std::string& id) const {
  const auto found = plugins_.find(id);
  return found == plugins_.end() ? nullptr : found->second.get();
}

std::vector<std::string> Registry::ids() const {
  std::vector<std::string> ids;
  for (const auto& [id, plugin] : plugins_) ids.push_back(id);
  return ids;
}

std::vector<fs::path> plugin_directories(std::vector<fs::path> chosen) {
  if (const char* listed = std::getenv("KAFBENCH_PLUGINS")) {
    std::istringstream list(listed);
    for (std::string directory; std::getline(list, directory, ':');) {
      if (!directory.empty()) chosen.emplace_back(directory);
    }
  }
  chosen.push_back(installation_prefix() / KAFBENCH_PLUGIN_SUBDIR);
  return chosen;
}

void use_installation(const fs::path& prefix) { chosen_prefix = prefix; }

fs::path installation_prefix() {
  if (!chosen_prefix.empty()) return chosen_prefix;
  return boost::dll::program_location().parent_path().parent_path();
}

fs::path conda_programs() {
  std::error_code absent;
  return fs::canonical(installation_prefix() / KAFBENCH_CONDA_SUBDIR / "bin", absent);
}

}  // namespace kafbench::host
