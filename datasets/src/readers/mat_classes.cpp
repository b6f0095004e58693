#include "mat_classes.hpp"

#include <hdf5.h>

#include <array>

namespace kafbench::datasets {

std::string class_in_hdf5(const std::filesystem::path& path, const char* variable) {
  // Each call fails harmlessly on the handle of one that has failed.
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  const hid_t attribute = H5Aopen_by_name(file, variable, "MATLAB_class", H5P_DEFAULT, H5P_DEFAULT);
  const hid_t type = H5Aget_type(attribute);
  std::array<char, 64> name{};
  if (H5Tget_class(type) == H5T_STRING && H5Tis_variable_str(type) == 0 &&
      H5Aget_storage_size(attribute) < name.size())
    H5Aread(attribute, type, name.data());
  H5Tclose(type);
  H5Aclose(attribute);
  H5Fclose(file);
  return name.data();
}

}  // namespace kafbench::datasets
