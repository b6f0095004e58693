#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace kafbench::datasets {

/// A variable of a MATLAB file. Anything but a real matrix or an array of structs is left empty.
struct MatValue {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<double> numbers;                           ///< by column
  std::vector<std::map<std::string, MatValue>> structs;  ///< each by its fields' names
};

using MatFields = std::map<std::string, MatValue>;

bool is_mat_file(std::string_view bytes);

/// Every variable, by name. Throws DataError.
MatFields read_mat_file(const std::filesystem::path& path);

}  // namespace kafbench::datasets
