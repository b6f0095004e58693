// What MATLAB, Octave and NumPy save as named arrays, and the table that those make.
#pragma once

#include <datasets/table.hpp>
#include <map>
#include <span>

namespace kafbench::datasets {

struct Variable {
  std::size_t rows = 0;  ///< both are 0 unless it is a matrix of numbers
  std::size_t columns = 0;
  std::vector<double> numbers;    ///< by column
  std::vector<double> imaginary;  ///< beside them, if it is complex
  bool is_complex = false;
  /// Why it is not read, as it goes on from its name: "is a sparse matrix; save full(…) of it".
  std::string obstacle;
  std::vector<std::map<std::string, Variable>> structs;  ///< each by its fields' names
};

using Variables = std::map<std::string, Variable>;

/// A variable of this shape, without its numbers. Above two dimensions, those of length 1 are left
/// out, and more than two others are an obstacle.
Variable shaped_variable(std::span<const std::size_t> sides);

/// One that is of this MATLAB class, such as "table" or "cell", and so cannot be read.
Variable unreadable_variable(const std::string& class_name);

/// The longest vectors and matrices, in the order of their names. A matrix X gives the columns X_1,
/// X_2, …, whichever way round it is stored. The remarks name the rest, scalars apart.
///
/// A radio's file often has a long record of noise beside its input and its output. So a complex
/// vector that is alone in its length gives way to variables that share one, unless they are short.
Table table_of_variables(const Variables& variables, std::string_view origin, std::string format);

}  // namespace kafbench::datasets
