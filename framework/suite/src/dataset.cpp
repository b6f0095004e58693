#include <fmt/format.h>

#include <base/names.hpp>
#include <datasets/catalogue.hpp>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

template <class Named>
const Named& find_named(const std::vector<Named>& all, const std::string& name, const Node& node,
                        std::string_view absence) {
  Node::Names names;
  for (const Named& candidate : all) {
    if (candidate.name == name) return candidate;
    names.push_back(candidate.name);
  }
  node.fail(fmt::format("{} \"{}\"; {}", absence, name, base::suggest(name, names)));
}

void forbid(const Node& node, const Node::Names& keys, std::string_view reason) {
  for (const std::string& key : keys) {
    if (const Node* found = node.find(key)) found->fail(fmt::format("{} {}", key, reason));
  }
}

datasets::ReadOptions read_options(const Node& node) {
  datasets::ReadOptions options{.sheet = node.text("sheet"), .header = node.boolean("header")};
  if (const Node* decimal = node.find("decimal"))
    options.decimal = ".,"[decimal->choice({".", ","})];
  if (const Node* separator = node.find("separator"))
    options.separator = ",;\t |"[separator->choice({",", ";", "\t", " ", "|"})];
  options.skip_rows = node.integer("skip_rows", 0, 1'000'000).value_or(0);
  return options;
}

void open_generated(const Node& node, const Node& name, Dataset& dataset) {
  forbid(node, {"name", "file", "sheet", "header", "decimal", "separator", "skip_rows"},
         "does not go with a generator");
  const auto& generator =
      find_named(datasets::generators(), name.text(), name, "there is no generator");
  for (const auto& parameter : generator.parameters) {
    dataset.generator_settings[parameter.name] = parameter.default_value;
  }
  if (const Node* params = node.find("params")) {
    for (const Node& given : params->members()) {
      const auto& parameter = find_named(generator.parameters, given.key(), given,
                                         generator.name + " has no parameter");
      const double value = given.number();
      if (value < parameter.minimum || value > parameter.maximum ||
          (parameter.is_integer && value != std::floor(value))) {
        given.fail_expecting(fmt::format("a {}number from {} to {}",
                                         parameter.is_integer ? "whole " : "", parameter.minimum,
                                         parameter.maximum));
      }
      dataset.generator_settings[parameter.name] = value;
    }
  }
  dataset.source = datasets::open_generator(generator, dataset.generator_settings);
}

void open_source(const Node& node, const Folders& folders, const Protocol& protocol,
                 Dataset& dataset) {
  const Node* generator = node.find("generator");
  const Node* name = node.find("name");
  const Node* file = node.find("file");
  if (generator == nullptr && name == nullptr && file == nullptr) {
    node.fail(R"([dataset] needs file = "…", name = "…" or generator = "…"; see kafbench list)");
  }
  try {
    if (generator != nullptr) return open_generated(node, *generator, dataset);
    forbid(node, {"params"}, "is for a generator");
    if (name == nullptr) {
      dataset.source = folders.opened != nullptr
                           ? *folders.opened
                           : datasets::open_file(folders.suite / file->text(), read_options(node));
      return;
    }
    const auto& entry =
        find_named(datasets::catalogue(), name->text(), *name, "the catalogue has no dataset");
    if (entry.read == nullptr) {
      forbid(node, {"file"},
             "does not go with this name, which picks a public dataset; to name yours, use label");
    } else {
      forbid(node, {"sheet", "header", "decimal", "separator", "skip_rows"},
             "does not go with this dataset");
    }
    dataset.source = file != nullptr
                         ? datasets::open_edition(entry, folders.suite / file->text())
                         : datasets::open_catalogued(entry, folders.data, read_options(node),
                                                     protocol.kind == Protocol::Kind::five_by_two);
  } catch (const datasets::DataError& error) {
    for (const Node* key : {generator, file, name}) {
      if (key != nullptr) key->fail(error.what());
    }
  }
}

void read_changes(const Node& node, Draft& draft) {
  std::vector<std::size_t>& changes = draft.dataset.source.changes;
  if (node.find("changes") != nullptr) changes.clear();
  for (const Node* item : node.items("changes")) {
    const std::size_t least = changes.empty() ? 1 : changes.back() + 1;
    changes.push_back(item->integer(least, draft.table->rows() - 1));
  }
}

}  // namespace

Draft read_dataset(const Node& node, const Folders& folders, const Protocol& protocol) {
  node.allow_only({"name",        "file",          "generator",   "params",     "label",
                   "description", "sheet",         "header",      "decimal",    "separator",
                   "skip_rows",   "target",        "inputs",      "embedding",  "horizon",
                   "pad",         "center_target", "standardize", "difference", "changes",
                   "threshold_db"});
  Draft draft{.node = &node};
  Dataset& dataset = draft.dataset;
  open_source(node, folders, protocol, dataset);
  for (const char* key : {"name", "file", "generator", "sheet"}) {
    if (const auto value = node.text(key)) dataset.origin[key] = *value;
  }
  if (const auto description = node.text("description")) dataset.source.description = *description;

  draft.table = dataset.source.table(0);
  dataset.notes = draft.table->remarks;
  for (const datasets::Column& column : draft.table->columns)
    dataset.column_names.push_back(column.name);
  read_dataset_layout(draft);
  read_changes(node, draft);
  dataset.threshold_db = node.number("threshold_db");
  return draft;
}

}  // namespace kafbench::suite
