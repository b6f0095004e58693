#include "lists.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <datasets/complex_text.hpp>
#include <datasets/number_list.hpp>

#include "sections.hpp"

namespace kafbench::suite {

using settings::Node;

void ListFiles::record_in(Dataset& dataset) const {
  std::ranges::copy(paths, std::back_inserter(dataset.source.files));
  std::ranges::copy(remarks, std::back_inserter(dataset.notes));
  std::string& all = dataset.source.credit;
  for (const std::string& credit : credits) {
    if (all.find(credit) == std::string::npos) all += (all.empty() ? "" : " ") + credit;
  }
}

Node::Names list_file_keys() {
  return {"file", "column", "sheet", "header", "decimal", "separator", "skip_rows"};
}

std::string column_name(const Node& column) {
  return column.is_number() ? fmt::to_string(column.number()) : column.text();
}

bool names_list_file(const Node& value) {
  const Node::Names keys = list_file_keys();
  return value.is_table() && value.find("file") != nullptr && value.find("file")->is_text() &&
         std::ranges::all_of(value.members(), [&](const Node& member) {
           return std::ranges::count(keys, member.key()) > 0;
         });
}

Node read_list_file(const Node& value, const std::filesystem::path& folder, ListFiles* read,
                    ListItems kind) try {
  value.allow_only(list_file_keys());
  const std::filesystem::path path = folder / value.require("file", "\"path.mat\"").text();
  std::optional<std::string> column;
  if (const Node* named = value.find("column")) column = column_name(*named);
  const datasets::SharedTable table = datasets::open_file(path, read_options(value)).table(0);
  std::vector<Node> items;
  const Node blank = value.with_number(0);
  const auto [values, imaginary] =
      kind == ListItems::complex ? datasets::numbers_in(*table, path, column)
                                 : datasets::NumberList{datasets::list_in(*table, path, column)};
  for (std::size_t i = 0; i < values.size(); ++i) {
    items.push_back(imaginary.empty()
                        ? blank.with_number(values[i])
                        : blank.with_text(datasets::complex_text({values[i], imaginary[i]})));
  }
  if (read != nullptr) {
    read->paths.push_back(path);
    // A first number that is misspelt would pass for a header, and shift all the others.
    if (const std::string& name = table->columns[0].name;
        !column && value.find("header") == nullptr && table->dialect.separator != 0 && name != "1")
      read->remarks.push_back(fmt::format(R"({} is the {} numbers below the header "{}" in {}.)",
                                          value.key(), items.size(), name,
                                          path.filename().string()));
    // Those on other variables would only say that they are not the list.
    for (std::size_t i = 0; i < table->remarks.size() && table->unread.empty(); ++i)
      read->remarks.push_back(fmt::format("{}: {}", path.filename().string(), table->remarks[i]));
  }
  return value.with_items(std::move(items));
} catch (const datasets::DataError& error) {
  value.fail(fmt::format("{}: {}", value.key(), error.what()));
}

bool names_public_list(const Node& value) {
  return value.is_table() && value.find("name") != nullptr && value.find("file") == nullptr;
}

Node read_public_list(const Node& value, const std::filesystem::path& data_directory,
                      ListFiles& read) try {
  value.allow_only({"name", "column"});
  const datasets::CatalogueEntry& entry = find_in_catalogue(*value.find("name"));
  const datasets::SharedTable table = open_catalogued(entry, data_directory, {}, false).table(0);
  const std::string column =
      column_name(value.require("column", '"' + table->columns[0].name + '"'));
  std::vector<Node> items;
  const Node blank = value.with_number(0);
  for (const double number : datasets::list_in(*table, entry.name, column))
    items.push_back(blank.with_number(number));
  read.credits.push_back(fmt::format("{}: {}", entry.name, entry.credit));
  return value.with_items(std::move(items));
} catch (const datasets::DataError& error) {
  value.fail(fmt::format("{}: {}", value.key(), error.what()));
}

Node with_lists_from_files(const Node& table, const std::filesystem::path& folder,
                           ListFiles* read) {
  return table.with_each([&](const Node& value) {
    return names_list_file(value) ? read_list_file(value, folder, read)
                                  : with_lists_from_files(value, folder, read);
  });
}

}  // namespace kafbench::suite
