// A part of a file's rows.
#pragma once

#include <datasets/source.hpp>

namespace kafbench::datasets {

/// Rows of a file's data, counted from 0. Both ends are included.
struct RowRange {
  std::size_t first = 0;
  std::size_t last = 0;

  [[nodiscard]] std::size_t size() const { return last - first + 1; }
};

/// Cuts each of a source's files to its first rows. Throws DataError if one has fewer.
void keep_first_rows(Source& source, std::size_t rows);

/// Cuts each to these rows. What lies outside them then has no say: a label that is only there is
/// forgotten, and stray text there spoils no column. Throws DataError if one ends too soon.
void keep_rows(Source& source, RowRange rows);

}  // namespace kafbench::datasets
