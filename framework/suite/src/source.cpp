// Where a dataset's tables come from, before any equations.
#include <fmt/format.h>

#include <base/names.hpp>
#include <datasets/catalogue.hpp>
#include <datasets/limits.hpp>
#include <datasets/recordings.hpp>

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

// The keys that say how a file is read.
void forbid_reading(const Node& node, std::string_view reason) {
  forbid(node,
         {"sheet", "header", "decimal", "separator", "skip_rows", "dates", "missing", "amounts"},
         reason);
}

datasets::ReadOptions read_options(const Node& node) {
  datasets::ReadOptions options{.sheet = node.text("sheet"), .header = node.boolean("header")};
  if (const Node* decimal = node.find("decimal"))
    options.decimal = ".,"[decimal->choice({".", ","})];
  if (const Node* separator = node.find("separator"))
    options.separator = ",;\t |"[separator->choice({",", ";", "\t", " ", "|"})];
  options.amounts = node.boolean("amounts").value_or(false);
  options.skip_rows = node.integer("skip_rows", 0, 1'000'000).value_or(0);
  if (const Node* dates = node.find("dates"))
    options.dates = static_cast<datasets::DateOrder>(
        dates->choice({datasets::date_order_names.begin(), datasets::date_order_names.end()}));
  for (const Node* code : node.items("missing"))
    options.missing.push_back(code->is_number() ? fmt::to_string(code->number()) : code->text());
  for (const Node* key : node.items("group"))
    options.keys.push_back(key->is_number() ? fmt::to_string(key->number()) : key->text());
  return options;
}

void open_generated(const Node& node, const Node& name, Dataset& dataset) {
  forbid(node, {"name", "file"}, "does not go with a generator");
  forbid_reading(node, "does not go with a generator");
  forbid(node, {"samples"}, "goes inside params for a generator");
  const auto& generator =
      find_named(datasets::generators(), name.text(), name, "there is no generator");
  datasets::GeneratorSettings settings;
  for (const auto& parameter : generator.parameters)
    settings[parameter.name] = parameter.default_value;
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
      settings[parameter.name] = value;
    }
  }
  dataset.source = datasets::open_generator(generator, settings);
  dataset.origin.keys.insert(settings.begin(), settings.end());
}

datasets::Source open_files(const Node& node, const Node& file, const Folders& folders) {
  if (folders.opened != nullptr) return *folders.opened;
  std::vector<std::filesystem::path> files;
  for (const Node* item : file.items())
    std::ranges::copy(datasets::find_files(folders.suite, item->text()), std::back_inserter(files));
  if (files.empty()) file.fail_expecting("a file, a pattern or a list of them");
  if (files.size() == 1) return datasets::open_file(files[0], read_options(node));
  datasets::Source source =
      datasets::open_recordings(files, read_options(node), read_row_count(node));
  source.name = std::filesystem::path(file.items()[0]->text()).stem();
  if (source.name == "*")
    source.name = absolute(files[0]).lexically_normal().parent_path().filename();
  source.description =
      fmt::format("A run for each of {} files, from {} to {}.", files.size(),
                  files.front().filename().string(), files.back().filename().string());
  return source;
}

const datasets::CatalogueEntry& find_in_catalogue(const Node& name) {
  return find_named(datasets::catalogue(), name.text(), name, "the catalogue has no dataset");
}

datasets::Source open_named(const Node& node, const Node& name, const Folders& folders,
                            const Protocol& protocol) {
  const auto& entry = find_in_catalogue(name);
  if (entry.read == nullptr) {
    forbid(node, {"file"},
           "does not go with this name, which picks a public dataset; to name yours, use label");
  } else {
    forbid_reading(node, "does not go with this dataset");
  }
  if (const auto file = node.text("file"))
    return datasets::open_edition(entry, folders.suite / *file);
  return datasets::open_catalogued(entry, folders.data, read_options(node),
                                   protocol.kind == results::ProtocolKind::five_by_two);
}

void open_stored(const Node& node, const Folders& folders, const Protocol& protocol, Opened& opened,
                 Dataset& dataset) {
  const Node* name = node.find("name");
  // Several files are cut as they are opened, to the rows that this point of a sweep asks for.
  const bool is_cut = opened.files && !opened.files->recordings.empty() && read_row_count(node);
  if (!opened.files || is_cut)
    opened.files = name != nullptr ? open_named(node, *name, folders, protocol)
                                   : open_files(node, *node.find("file"), folders);
  dataset.source = *opened.files;
  dataset.missing = read_options(node).missing;
  if (name != nullptr)
    std::ranges::copy(find_in_catalogue(*name).missing, std::back_inserter(dataset.missing));
  try {
    if (const auto rows = read_row_count(node)) datasets::keep_first_rows(dataset.source, *rows);
  } catch (const datasets::DataError& error) {
    node.find("samples")->fail(error.what());
  }
}

}  // namespace

void forbid(const Node& node, const Node::Names& keys, std::string_view reason) {
  for (const std::string& key : keys) {
    if (const Node* found = node.find(key)) found->fail(fmt::format("{} {}", key, reason));
  }
}

std::optional<std::size_t> read_row_count(const Node& dataset) {
  return dataset.integer("samples", 2, datasets::limits::cells);
}

bool may_be_left_out(const Node& dataset, const Folders& folders) {
  if (!dataset.boolean("optional").value_or(false)) return false;
  const Node* name = dataset.find("name");
  if (name == nullptr || dataset.find("file") != nullptr)
    dataset.find("optional")->fail("optional is for a public dataset, which may not be downloaded");
  return !datasets::is_downloaded(find_in_catalogue(*name), folders.data);
}

void open_source(const Suite& suite, const Folders& folders, const host::Registry& plugins,
                 Opened& opened, Draft& draft) {
  const Node& node = *draft.node;
  const Node* key = nullptr;
  for (const char* name : {"equations", "name", "file", "generator", "python"}) {
    if (const Node* found = node.find(name)) key = found;
  }
  if (key == nullptr) {
    node.fail(
        R"([dataset] needs file = "…", name = "…" or generator = "…"; see kafbench list. A system of your own needs equations = […] or python = "…")");
  }
  if (key->key() != "generator")
    forbid(node, {"params"}, "is for a generator; a system has constants");
  datasets::Source& source = draft.dataset.source;
  try {
    if (key->key() == "generator") return open_generated(node, *key, draft.dataset);
    if (key->key() == "name" || key->key() == "file")
      return open_stored(node, folders, suite.protocol, opened, draft.dataset);
    forbid(node, {"name", "file", "generator"}, "does not go with python");
    forbid_reading(node, "is for a file");
    if (key->key() == "equations") {
      source = {.name = "system",
                .table = datasets::for_every_seed(std::make_shared<const datasets::Table>())};
      return;
    }
    if (!opened.function)
      opened.function = plugins.open_function(
          {.language = host::Language::python, .name = key->text(), .folder = folders.suite});
    source = open_function(suite, opened.function, draft);
  } catch (const datasets::DataError& error) {
    key->fail(error.what());
  } catch (const host::LoadError& error) {
    key->fail(error.what());
  }
}

}  // namespace kafbench::suite
