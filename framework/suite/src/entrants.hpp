#pragma once

#include <map>
#include <suite/suite.hpp>

#include <settings/node.hpp>

namespace kafbench::suite {

using settings::toml_string;

/// What the key `python` or `matlab` names, from that folder.
host::Source code_named_by(const Node& key, const std::filesystem::path& folder);

/// Finds the plugin that an [[algorithm]] names with `plugin`, or opens the code that it names with
/// `python` or `matlab`.
class Entrants {
 public:
  /// What it opens is kept in `suite`.
  Entrants(const host::Registry& registry, Suite& suite) : registry_(registry), suite_(suite) {}

  /// A file is found from `folder`. Null for an optional algorithm that cannot be loaded.
  const host::Plugin* read(const Node& algorithm, const std::filesystem::path& folder);
  /// Adds those to the suite's omissions.
  void note_omissions();

 private:
  std::string choose_id(const host::Source& source, const std::string& label);

  const host::Registry& registry_;
  Suite& suite_;
  std::map<std::string, std::pair<std::filesystem::path, std::string>>
      codes_;                                  // file and call, by id
  std::map<std::string, Node::Names> absent_;  // labels, by the reason
};

}  // namespace kafbench::suite
