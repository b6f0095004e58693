#include "plugins.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <base/names.hpp>

#include <set>
#include "terminal.hpp"

namespace kafbench::cli {

host::Registry load_plugins(const Folders& chosen, const host::Interpreters& interpreters) {
  host::Registry registry(host::plugin_directories(chosen), interpreters);
  for (const std::string& reason : registry.skipped()) print_message("skipped " + reason);
  return registry;
}

host::Registry load_plugins_to_run(const RunOptions& options) {
  host::Interpreters interpreters = options.plugins.interpreters;
  interpreters.timeout = options.timeout;
  interpreters.on_opening = [told = std::set<std::string>()](const host::Source& source) mutable {
    const std::string what = source.file().empty() ? source.name : source.file().string();
    if (told.insert(what).second) print_message("running the code in " + what);
    if (source.call.empty()) return;
    print_message(fmt::format(
        "running the call{}{}:{}{}", source.call_place.empty() ? "" : " at ", source.call_place,
        base::trim(source.call).find('\n') == std::string_view::npos ? ' ' : '\n',
        base::trim(source.call)));
  };
  return load_plugins(options.plugins.directories, interpreters);
}

std::shared_ptr<const host::Plugin> open_named(const std::string& name,
                                               const PluginOptions& options,
                                               const std::vector<host::Mention>& mentions,
                                               bool mentions_are_defaults) {
  if (const host::Language language = host::language_of(name); language != host::Language::native) {
    return host::Registry({}, options.interpreters)
        .open({.language = language,
               .name = name,
               .mentions = mentions,
               .mentions_are_defaults = mentions_are_defaults});
  }
  const host::Registry registry = load_plugins(options.directories);
  if (registry.find(name) != nullptr) return registry.plugins().at(name);
  throw std::invalid_argument("there is no plugin \"" + name + "\"; " +
                              base::suggest(name, registry.ids()));
}

host::Language language_of_code(const std::string& name) {
  namespace fs = std::filesystem;
  const auto is_matlab = [](const fs::path& file) { return file.extension() == ".m"; };
  const bool has_matlab =
      fs::is_directory(name)
          ? std::ranges::any_of(fs::recursive_directory_iterator(
                                    name, fs::directory_options::skip_permission_denied),
                                is_matlab)
          : is_matlab(name);
  return has_matlab ? host::Language::matlab : host::Language::python;
}

std::string rehearse(const host::Plugin& plugin, const host::GivenValues& given,
                     std::size_t dimension) {
  if (plugin.language() == host::Language::native) return "";
  const std::string reason =
      plugin.rehearse(host::resolve(plugin.parameters(), given, dimension, 1), dimension);
  plugin.rest();
  for (const std::string& caution : plugin.cautions()) print_message(caution);
  return reason.empty() ? "" : plugin.id() + ": " + reason;
}

std::vector<Family> families(const host::Registry& registry) {
  std::map<std::pair<bool, std::string>, std::vector<const host::Plugin*>> groups;
  for (const auto& [id, plugin] : registry.plugins())
    groups[{plugin->family().empty(), plugin->family()}].push_back(plugin.get());
  std::vector<Family> all;
  all.reserve(groups.size());
  for (const auto& [key, plugins] : groups)
    all.push_back({key.first ? "Others" : key.second, plugins});
  return all;
}

std::string describe_offers(const host::Plugin& plugin) {
  const host::Offers offered = plugin.offers();
  std::vector<std::string> offers;
  if (offered.dictionary) offers.emplace_back("dictionary size");
  if (offered.memory) offers.emplace_back("memory");
  if (offered.variance) offers.emplace_back("predictive variance");
  if (offered.geometry) offers.emplace_back("atoms and metric");
  if (offered.advance) offers.emplace_back("advance");
  if (offered.state) offers.emplace_back("saving and loading");
  std::vector<std::string> estimable;
  for (const std::size_t i : plugin.estimator().parameters)
    estimable.push_back(plugin.parameters()[i].name);
  if (!estimable.empty())
    offers.push_back(
        fmt::format("estimates by {} ({})", plugin.estimator().method, fmt::join(estimable, ", ")));
  return fmt::to_string(fmt::join(offers, ", "));
}

}  // namespace kafbench::cli
