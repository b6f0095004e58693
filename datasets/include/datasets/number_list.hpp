// A file as one list of numbers, such as a measured impulse response.
#pragma once

#include <datasets/table.hpp>

namespace kafbench::datasets {

struct NumberList {
  std::vector<double> values;
  std::vector<double> imaginary;  ///< beside them, if the list is complex
};

/// The table's one column, or its one row. If it has more, `column` must name one. Throws
/// DataError, naming `file`, unless that is a finite number throughout.
NumberList numbers_in(const Table& table, const std::string& file,
                      const std::optional<std::string>& column);

/// The same where only real numbers will do, so it also throws for a complex one.
std::vector<double> list_in(const Table& table, const std::string& file,
                            const std::optional<std::string>& column);

}  // namespace kafbench::datasets
