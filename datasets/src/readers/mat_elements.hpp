// The list of variables in a version 5 MAT-file, from the start of each.
//
// matio reads the numbers, but cannot be shown a whole file. It does not know MATLAB's objects,
// such as tables and strings, and it takes the unnamed store that follows them for a variable.
#pragma once

#include <istream>
#include <string>
#include <vector>

namespace kafbench::datasets {

struct MatElement {
  std::size_t offset;  ///< in the file
  std::size_t size;    ///< with its tag
  std::string name;    ///< empty for the store of objects
  /// Empty for a full array of numbers. Otherwise "struct", "cell", "char", "sparse", or an
  /// object's own class.
  std::string class_name;
};

/// Throws std::invalid_argument, with the cause, if the file is cut short or damaged.
std::vector<MatElement> list_mat_elements(std::istream& file);

}  // namespace kafbench::datasets
