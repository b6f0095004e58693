// Where a dataset's tables come from, before any equations.
#include <fmt/format.h>

#include <base/names.hpp>
#include <datasets/catalogue.hpp>
#include <datasets/limits.hpp>
#include <datasets/matching.hpp>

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

// Whole, and with any idle rows.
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

// Where test_rows are taken from the dataset's own file, the training rows must not hold them too.
Cut training_cut(const Node* protocol, std::size_t idle_rows, Draft& draft) {
  Cut cut = Cut::of(draft.node->find("rows"), draft.node->find("samples"));
  const Node* test_rows = own_or_shared(draft, protocol, "test_rows");
  if (cut.rows || test_rows == nullptr || own_or_shared(draft, protocol, "test_file") != nullptr)
    return cut;
  // The file may hold a second recording beside the first.
  if (own_or_shared(draft, protocol, "test_columns") != nullptr) {
    draft.dataset.notes.emplace_back(
        "rows is not set, and the test set has other columns, so the training rows are all those "
        "of the file. If the two sets of columns are one recording, set rows.");
    return cut;
  }
  const datasets::RowRange test = read_row_range(*test_rows);
  const bool goes_before = test.first > idle_rows + 1;
  cut.rows = goes_before ? datasets::RowRange{idle_rows, test.first - 1}
                         : datasets::RowRange{std::max(test.last + 1, idle_rows), Cut::to_the_end};
  cut.rows_node = test_rows;
  draft.dataset.notes.push_back(
      fmt::format("rows is not set, so the training rows are those {} the test rows.",
                  goes_before ? "before" : "after"));
  return cut;
}

void open_stored(const Node* protocol, const Suite& suite, const Folders& folders, Opened& opened,
                 Draft& draft) {
  const Node& node = *draft.node;
  Dataset& dataset = draft.dataset;
  const Node* name = node.find("name");
  const datasets::CatalogueEntry* entry = name != nullptr ? &find_in_catalogue(*name) : nullptr;
  const Cut cut = training_cut(protocol, entry != nullptr ? entry->idle_rows : 0, draft);
  // The points of a sweep share their tables, unless it is of samples.
  if (folders.opened != nullptr) {
    opened.files = *folders.opened;
  } else if (const bool is_new = !opened.files || opened.samples != cut.count;
             is_new && entry == nullptr) {
    opened.files = opened.shelf.open(*node.find("file"), folders.suite, read_options(node), cut);
  } else if (is_new) {
    if (!opened.named) opened.named = open_named(node, *name, folders, suite.protocol);
    datasets::Source& source = opened.files.emplace(*opened.named);
    if (!cut.rows) datasets::drop_idle_rows(*entry, source);
    cut.apply(source);
  }
  opened.samples = cut.count;
  dataset.source = opened.files.value_or(datasets::Source());
  if (cut.rows) dataset.origin.keys["rows"] = describe_rows(dataset.source);
  dataset.missing = read_options(node).missing;
  if (entry != nullptr) std::ranges::copy(entry->missing, std::back_inserter(dataset.missing));
}

}  // namespace

const datasets::CatalogueEntry& find_in_catalogue(const Node& name) {
  return find_named(datasets::catalogue(), name.text(), name, "the catalogue has no dataset");
}

void forbid(const Node& node, const Node::Names& keys, std::string_view reason) {
  for (const std::string& key : keys) {
    if (const Node* found = node.find(key)) found->fail(fmt::format("{} {}", key, reason));
  }
}

void forbid_reading(const Node& node, std::string_view reason) {
  forbid(node,
         {"sheet", "header", "decimal", "separator", "skip_rows", "dates", "missing", "amounts"},
         reason);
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

datasets::Source open_test_files(const Node* file, const Cut& cut, const datasets::Table& training,
                                 const Folders& folders, Opened& opened, const Draft& draft) {
  if (folders.opened_test != nullptr) return *folders.opened_test;
  const Node& node = *draft.node;
  const Node* name = node.find("name");
  datasets::ReadOptions options = read_options(node);
  if (file == nullptr && name == nullptr)
    return opened.shelf.open(*node.find("file"), folders.suite, options, cut);
  if (file != nullptr && (name == nullptr || find_in_catalogue(*name).read == nullptr)) {
    if (name != nullptr) options.missing = draft.dataset.missing;
    if (!options.dates) options.dates = datasets::date_order_in(training);
    return opened.shelf.open(*file, folders.suite, options, cut);
  }
  datasets::Source source = opened.named.value_or(datasets::Source());
  if (file != nullptr)
    source = datasets::open_edition(find_in_catalogue(*name), folders.suite / file->text());
  cut.apply(source);
  return source;
}

void open_source(const Node* protocol, const Suite& suite, const Folders& folders,
                 const host::Registry& plugins, Opened& opened, Draft& draft) {
  const Node& node = *draft.node;
  const Node* key = nullptr;
  for (const char* name : {"equations", "name", "file", "generator", "python", "matlab"}) {
    if (const Node* found = node.find(name)) key = found;
  }
  if (key == nullptr) {
    node.fail(
        R"([dataset] needs file = "…", name = "…" or generator = "…"; see kafbench list. A system of your own needs equations = […], python = "…" or matlab = "…")");
  }
  if (key->key() != "generator")
    forbid(node, {"params"}, "is for a generator; a system has constants");
  datasets::Source& source = draft.dataset.source;
  const bool is_stored = key->key() == "name" || key->key() == "file";
  if (!is_stored) forbid(node, {"rows"}, "is for a file");
  try {
    if (key->key() == "generator") return open_generated(node, *key, draft.dataset);
    if (is_stored) return open_stored(protocol, suite, folders, opened, draft);
    forbid(node, {"name", "file", "generator"}, "does not go with " + key->key());
    if (key->key() == "matlab") forbid(node, {"python"}, "does not go with matlab");
    if (own_or_shared(draft, protocol, "test_file") == nullptr)
      forbid_reading(node, "is for a file");
    if (key->key() == "equations") {
      source = {.name = "system",
                .table = datasets::for_every_seed(std::make_shared<const datasets::Table>())};
      return;
    }
    if (!opened.function)
      opened.function = plugins.open_function(code_named_by(*key, folders.suite));
    source = open_function(suite, opened.function, folders.suite, draft);
  } catch (const datasets::DataError& error) {
    key->fail(error.what());
  } catch (const host::LoadError& error) {
    key->fail(error.what());
  }
}

}  // namespace kafbench::suite
