// A file as one list of numbers, such as a measured impulse response.
#pragma once

#include <datasets/table.hpp>

namespace kafbench::datasets {

/// The table's one column, or its one row. If it has more, `column` must name one. Throws
/// DataError, naming `file`, unless that is a finite number throughout.
std::vector<double> list_in(const Table& table, const std::string& file,
                            const std::optional<std::string>& column);

}  // namespace kafbench::datasets
