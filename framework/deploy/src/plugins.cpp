// The program tries every library in a fork before it loads any. That is too dear for each new
// model, so here a shipped plugin is opened by its file's name, and only users' folders are tried.
#include <base/names.hpp>
#include <deploy/plugins.hpp>
#include <host/registry.hpp>
#include <mutex>
#include <set>
#include <settings/assignments.hpp>

namespace kafbench::deploy {
namespace {

using Folders = std::vector<std::filesystem::path>;

host::Registry users_plugins(const Folders& all) {
  return host::Registry({all.begin(), all.end() - 1});
}

std::set<std::string> shipped_ids(const Folders& all) {
  std::set<std::string> ids;
  for (const auto& entry : std::filesystem::directory_iterator(all.back())) {
    if (entry.path().extension() == ".so") ids.insert(entry.path().stem());
  }
  return ids;
}

std::shared_ptr<const host::Plugin> open_native(const std::string& id, const Places& places,
                                                std::vector<std::string>& notes) {
  const Folders all = host::plugin_directories(places.folders);
  const host::Registry own = users_plugins(all);
  std::string skipped;
  for (const std::string& reason : own.skipped())
    skipped += "\n" + notes.emplace_back("skipped " + reason);
  if (own.find(id) != nullptr) return own.plugins().at(id);
  if (shipped_ids(all).contains(id)) return host::open_plugin({.name = all.back() / (id + ".so")});
  throw std::invalid_argument("there is no plugin \"" + id + "\"; " +
                              base::suggest(id, plugin_ids(places)) + skipped);
}

}  // namespace

std::shared_ptr<const host::Plugin> find_plugin(const std::string& name, const Places& places,
                                                const std::vector<std::string>& assignments,
                                                std::vector<std::string>& notes) {
  if (const host::Language language = host::language_of(name); language != host::Language::native) {
    std::shared_ptr<const host::Plugin> script =
        host::Registry({}, {.python = places.python})
            .open({.language = language,
                   .name = name,
                   .mentions = settings::mentions_in(assignments, "with")});
    script->rest();
    return script;
  }
  static std::mutex mutex;
  static std::map<std::pair<std::string, Folders>, std::shared_ptr<const host::Plugin>> opened;
  const std::scoped_lock lock(mutex);
  auto& plugin = opened[{name, host::plugin_directories(places.folders)}];
  if (!plugin) plugin = open_native(name, places, notes);
  return plugin;
}

std::vector<std::string> plugin_ids(const Places& places) {
  const Folders all = host::plugin_directories(places.folders);
  std::set<std::string> ids = shipped_ids(all);
  for (const std::string& id : users_plugins(all).ids()) ids.insert(id);
  return {ids.begin(), ids.end()};
}

}  // namespace kafbench::deploy
