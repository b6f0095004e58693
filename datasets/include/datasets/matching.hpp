// A second file, read as the first one is laid out.
#pragma once

#include <datasets/table.hpp>

namespace kafbench::datasets {

/// The column that has this name, perhaps in another case. That at `place` comes first, since two
/// may share a name. Null if there is none.
const Column* find_namesake(const Table& table, const std::string& name, std::size_t place);

struct Matched {
  Table table;
  std::map<std::size_t, std::string> misfits;  ///< why a column cannot stand for the model's
};

/// The columns of `other` in the order and with the names of `model`'s. Each is found by its name,
/// unless `swaps` gives its place in `other`. A misfit is left blank, and is no error until it is
/// used. Messages call `other` by `file`.
Matched match_columns(const Table& other, const std::string& file, const Table& model,
                      const std::map<std::size_t, std::size_t>& swaps);

/// The order of day and month in a table's dates, if it mattered there. A shorter file from the
/// same writer may not show it.
std::optional<DateOrder> date_order_in(const Table& table);

}  // namespace kafbench::datasets
