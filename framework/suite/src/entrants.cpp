#include "entrants.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <base/names.hpp>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

const host::Plugin& find_native(const Node& id, const host::Registry& plugins) {
  if (const host::Plugin* plugin = plugins.find(id.text())) return *plugin;
  if (const host::Language language = host::language_of(id.text());
      language != host::Language::native)
    id.fail(fmt::format("write {} = {} in place of plugin", to_string(language),
                        toml_string(id.text())));
  id.fail(fmt::format("there is no plugin \"{}\"; {} (--plugin-dir adds a folder of your own)",
                      id.text(), base::suggest(id.text(), plugins.ids())));
}

// What is malformed here is reported when the values are read.
std::vector<host::Mention> read_mentions(const Node& algorithm) {
  std::vector<host::Mention> mentions;
  for (const std::string key : {"params", "tune", "sweep"}) {
    const Node* table = algorithm.find(key);
    if (table == nullptr || !table->is_table()) continue;
    for (const Node& member : table->members()) {
      if (algorithm.find("call") != nullptr) check_call_parameter(member);
      host::Mention& mention = mentions.emplace_back(host::Mention{member.key()});
      if (key == "params") {
        mention.values = {member.literal()};
      } else if (member.is_list()) {
        mention.values = member.literal().items;
      } else if (member.is_table()) {
        mention.values = {member.require("min", "1").literal(),
                          member.require("max", "1").literal()};
        mention.is_range = true;
      }
    }
  }
  return mentions;
}

host::Source read_source(const Node& algorithm, const Node& named,
                         const std::filesystem::path& folder) {
  host::Source source = code_named_by(named, folder);
  source.mentions = read_mentions(algorithm);
  if (const Node* call = algorithm.find("call")) {
    if (base::trim(call->text()).empty()) call->fail_expecting("a statement, such as y = f(x, d)");
    source.call = call->text();
    source.call_place = call->place();
  }
  for (const Node* more : algorithm.items("path")) source.path.push_back(more->text());
  return source;
}

// Without its place, the reason is the same for all that need one missing package.
std::string common_reason(const std::string& reason) {
  const std::size_t start = reason.find("No module named");
  if (start == std::string::npos) return reason;
  return reason.substr(start, reason.find(" in ", start) - start) +
         " (--python chooses the interpreter)";
}

}  // namespace

host::Source code_named_by(const Node& key, const std::filesystem::path& folder) {
  return {.language = key.key() == "python" ? host::Language::python : host::Language::matlab,
          .name = key.text(),
          .folder = folder};
}

// Results know a plugin by its id, so neither two files with one name nor two calls may share one.
std::string Entrants::choose_id(const host::Source& source, const std::string& label) {
  const std::filesystem::path file = source.file();
  std::string id = source.short_name();
  const std::pair code(file, source.call);
  const bool is_other_call = codes_.contains(id) && codes_.at(id).first == file;
  std::string stem = is_other_call ? id : std::string(file.parent_path().filename() / id);
  if (is_other_call && !label.empty()) stem += fmt::format(" ({})", label);
  for (int copy = 1; codes_.try_emplace(id, code).first->second != code; ++copy)
    id = copy == 1 ? stem : fmt::format("{} ({})", stem, copy);
  return id;
}

const host::Plugin* Entrants::read(const Node& algorithm, const std::filesystem::path& folder) {
  const Node* named = nullptr;
  for (const char* key : {"plugin", "python", "matlab"}) {
    const Node* found = algorithm.find(key);
    if (found != nullptr && named != nullptr)
      found->fail(fmt::format("an algorithm has {} or {}, not both", named->key(), key));
    if (found != nullptr) named = found;
  }
  if (named == nullptr) {
    algorithm.fail(
        R"([algorithm] needs plugin, such as plugin = "knlms"; or else python or matlab)");
  }
  const bool is_optional = algorithm.boolean("optional").value_or(false);
  const std::string label = algorithm.text("label").value_or(named->text());
  if (named->key() == "plugin") {
    forbid(algorithm, {"call", "path"}, "goes with python or matlab, and not with plugin");
    if (!is_optional || registry_.find(named->text()) != nullptr)
      return &find_native(*named, registry_);
    absent_["there is no such plugin"].push_back(label);
    return nullptr;
  }

  host::Source source = read_source(algorithm, *named, folder);
  const Node* call = algorithm.find("call");
  source.id = choose_id(source, algorithm.text("label").value_or(""));
  try {
    std::unique_ptr<host::Plugin> plugin = registry_.open(source);
    // A call's files are imported whatever they lack.
    for (const std::string& caution : plugin->cautions()) {
      if (is_optional && caution.find("No module named") != std::string::npos)
        throw host::LoadError(caution);
    }
    return suite_.scripts.emplace_back(std::move(plugin)).get();
  } catch (const host::LoadError& error) {
    const std::string reason = error.what();
    const bool blames_call = call != nullptr && reason.find(" of the call") != std::string::npos;
    if (!is_optional) (blames_call ? call : named)->fail(reason);
    absent_[common_reason(reason)].push_back(label);
    return nullptr;
  }
}

void Entrants::note_omissions() {
  for (const auto& [reason, labels] : absent_) {
    suite_.absent.insert(labels.begin(), labels.end());
    suite_.omissions.push_back(
        fmt::format("Left out, as optional: {}. The reason: {}.", fmt::join(labels, ", "), reason));
  }
}

}  // namespace kafbench::suite
