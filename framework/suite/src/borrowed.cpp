#include "borrowed.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace kafbench::suite {
namespace {

namespace fs = std::filesystem;

// It runs on those of its datasets that this suite has too, or else on all.
void fit_to_datasets(Node& algorithm, const std::vector<Draft>& drafts) {
  algorithm.erase("published");
  const Node* listed = algorithm.find("datasets");
  if (listed == nullptr) return;
  const Node::Names labels = dataset_labels(drafts);
  std::vector<Node> shared;
  for (const Node* label : listed->items()) {
    if (std::ranges::count(labels, label->text()) > 0) shared.push_back(*label);
  }
  if (shared.empty()) return algorithm.erase("datasets");
  algorithm.set(listed->with_items(std::move(shared)));
}

bool has_entry(const std::vector<Draft>& drafts, const std::string& label) {
  return std::ranges::any_of(drafts, [&](const Draft& draft) {
    return std::ranges::any_of(draft.dataset.algorithms, [&](const Algorithm& other) {
      return other.label == label || other.series() == label;
    });
  });
}

// Writes the paths of one folder as another must.
class Mover {
 public:
  Mover(const fs::path& from, const fs::path& to)
      : from_("." / from),
        way_(from.is_absolute() ? from
                                : fs::proximate(fs::absolute(from_), fs::absolute("." / to))) {}

  [[nodiscard]] Node move(const Node& algorithm) const {
    if (way_ == ".") return algorithm;
    Node moved = algorithm.with_each([&](const Node& member) {
      if (member.key() == "path") return move_folders(member);
      if (member.key() == "python" || member.key() == "matlab") return move_code(member);
      return move_lists(member);
    });
    if (const Node* python = moved.find("python");
        python != nullptr && is_package(python->text())) {
      std::vector folders{python->with_text(way_).with_key("path")};
      for (const Node* folder : moved.items("path")) folders.push_back(*folder);
      moved.set(folders[0].with_items(folders));
    }
    return moved;
  }

 private:
  [[nodiscard]] std::string move(const std::string& path) const {
    return (way_ / path).lexically_normal();
  }

  [[nodiscard]] bool has(const std::string& path) const {
    std::error_code ignored;
    return exists(from_ / path, ignored);
  }

  // A module of several files is found only with its folder on the path.
  [[nodiscard]] bool is_package(const std::string& name) const {
    const std::string module = name.substr(0, name.rfind(':'));
    if (module.ends_with(".py") || module.find('/') != std::string::npos) return false;
    const std::string top = module.substr(0, module.find('.'));
    return !top.empty() && (has(top + "/__init__.py") || (top != name && has(top)));
  }

  [[nodiscard]] Node move_folders(const Node& folders) const {
    if (folders.is_text()) return folders.with_text(move(folders.text()));
    return folders.with_each([&](const Node& one) { return move_folders(one); });
  }

  // What is not there is a module that Python finds by itself.
  [[nodiscard]] Node move_code(const Node& code) const {
    const std::string name = code.text();
    if (code.key() == "matlab") return code.with_text(move(name));
    if (is_package(name)) return code;
    const std::string member = host::Source{host::Language::python, name}.member();
    std::string file = member.empty() ? name : name.substr(0, name.rfind(':'));
    if (has(file + ".py")) file += ".py";
    if (!has(file) && !file.ends_with(".py")) return code;
    return code.with_text(move(file) + (member.empty() ? "" : ':' + member));
  }

  [[nodiscard]] Node move_lists(const Node& table) const {
    return table.with_each([&](const Node& value) {
      if (!names_list_file(value)) return move_lists(value);
      const Node& file = *value.find("file");
      Node moved = value;
      if (has(file.text())) moved.set(file.with_text(move(file.text())));
      return moved;
    });
  }

  fs::path from_;
  fs::path way_;  // to that, from the other
};

std::string write_key(const std::string& key) {
  const bool is_bare = !key.empty() && std::ranges::all_of(key, [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '-';
  });
  return is_bare ? key : toml_string(key);
}

// Code keeps its lines.
std::string write_value(const Node& value) {
  if (value.is_text()) {
    const std::string text = value.text();
    const bool is_plain = std::ranges::none_of(
        text, [](unsigned char c) { return (c < ' ' && c != '\n' && c != '\t') || c == 0x7F; });
    if (is_plain && text.find('\n') != std::string::npos && !text.ends_with('\'') &&
        text.find("'''") == std::string::npos)
      return fmt::format("'''\n{}'''", text);
  }
  std::vector<std::string> parts;
  if (value.is_list()) {
    for (const Node* item : value.items()) parts.push_back(write_value(*item));
    return fmt::format("[{}]", fmt::join(parts, ", "));
  }
  if (!value.is_table()) return value.literal().toml();
  for (const Node& member : value.members())
    parts.push_back(fmt::format("{} = {}", write_key(member.key()), write_value(member)));
  return fmt::format("{{ {} }}", fmt::join(parts, ", "));
}

// The keys of a table on one line are read in the order of the alphabet, and else by their lines.
// A search draws its parameters in that order, so it must survive.
std::string write_member(const Node& member) {
  const std::string key = write_key(member.key());
  if (!member.is_table() || std::ranges::is_sorted(member.members(), {}, &Node::key))
    return fmt::format("{} = {}\n", key, write_value(member));
  std::string lines;
  for (const Node& inner : member.members())
    lines += fmt::format("{}.{} = {}\n", key, write_key(inner.key()), write_value(inner));
  return lines;
}

}  // namespace

std::vector<Node> borrow_algorithms(const Newcomer& file, const std::vector<Draft>& drafts) {
  const Node root = Node::parse(read_text(file.name), file.name);
  check_sections(root);
  const std::vector<const Node*> written = root.items("algorithm");
  if (written.empty()) root.fail("this file has no [[algorithm]] to add");
  if (!file.label.empty() && written.size() > 1)
    root.fail(fmt::format("this file has {} algorithms, so they cannot all be called \"{}\"",
                          written.size(), file.label));
  std::vector<Node> algorithms;
  for (const Node* node : written) {
    Node& algorithm = algorithms.emplace_back(*node);
    if (root.find("dataset") != nullptr) fit_to_datasets(algorithm, drafts);
    std::string label = file.label;
    if (const auto own = algorithm.text("label"); label.empty() && own && has_entry(drafts, *own))
      label = fmt::format("{} ({})", *own, fs::path(file.name).stem().string());
    if (!label.empty()) algorithm.set(node->with_text(label).with_key("label"));
  }
  return algorithms;
}

std::string write_algorithm(const Node& algorithm, const fs::path& from, const fs::path& to) {
  const Node moved = Mover(from, to).move(algorithm);
  std::string text = "\n[[algorithm]]\n";
  for (const Node& member : moved.members()) text += write_member(member);
  return text;
}

}  // namespace kafbench::suite
