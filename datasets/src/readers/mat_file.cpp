#include "mat_file.hpp"

#include <fmt/format.h>
#include <matio.h>

#include <datasets/limits.hpp>
#include <datasets/table.hpp>
#include <memory>

namespace kafbench::datasets {
namespace {

// matio reports most damage only through its log.
thread_local std::string first_complaint;

void note_complaint(int level, char* message) {  // NOLINT: the type that matio asks for
  if (level <= MATIO_LOG_LEVEL_WARNING && first_complaint.empty()) first_complaint = message;
}

template <class Number>
std::vector<double> widened(const matvar_t& variable, std::size_t count) {
  if (variable.nbytes < count * sizeof(Number)) return {};
  const auto* numbers = static_cast<const Number*>(variable.data);
  return {numbers, numbers + count};
}

std::vector<double> numbers_of(const matvar_t& variable, std::size_t count) {
  switch (variable.class_type) {
    case MAT_C_DOUBLE:
      return widened<double>(variable, count);
    case MAT_C_SINGLE:
      return widened<float>(variable, count);
    case MAT_C_INT8:
      return widened<std::int8_t>(variable, count);
    case MAT_C_UINT8:
      return widened<std::uint8_t>(variable, count);
    case MAT_C_INT16:
      return widened<std::int16_t>(variable, count);
    case MAT_C_UINT16:
      return widened<std::uint16_t>(variable, count);
    case MAT_C_INT32:
      return widened<std::int32_t>(variable, count);
    case MAT_C_UINT32:
      return widened<std::uint32_t>(variable, count);
    case MAT_C_INT64:
      return widened<std::int64_t>(variable, count);
    case MAT_C_UINT64:
      return widened<std::uint64_t>(variable, count);
    default:
      return {};
  }
}

MatValue convert(matvar_t* variable) {
  if (variable == nullptr || variable->rank != 2 || variable->data == nullptr ||
      variable->isComplex != 0)
    return {};
  const std::size_t count = variable->dims[0] * variable->dims[1];
  MatValue value{.numbers = numbers_of(*variable, count)};
  if (!value.numbers.empty()) {
    value.rows = variable->dims[0];
    value.columns = variable->dims[1];
  }
  if (variable->class_type != MAT_C_STRUCT) return value;
  char* const* names = Mat_VarGetStructFieldnames(variable);
  for (std::size_t index = 0; index < count && names != nullptr; ++index) {
    MatFields& fields = value.structs.emplace_back();
    for (unsigned field = 0; field < Mat_VarGetNumberOfFields(variable); ++field) {
      if (names[field] != nullptr)
        fields[names[field]] = convert(Mat_VarGetStructFieldByIndex(variable, field, index));
    }
  }
  return value;
}

using MatVariable = std::unique_ptr<matvar_t, decltype(&Mat_VarFree)>;

// A variable's shape is known before it is unpacked.
void check_sizes(mat_t* file) {
  while (const MatVariable variable{Mat_VarReadNextInfo(file), Mat_VarFree}) {
    double bytes = sizeof(double);
    for (int i = 0; i < variable->rank && variable->dims != nullptr; ++i)
      bytes *= static_cast<double>(variable->dims[i]);
    if (bytes > limits::unpacked_bytes)
      first_complaint = "a variable unpacks to more than the limit of 4 GiB";
  }
  Mat_Rewind(file);
}

}  // namespace

bool is_mat_file(std::string_view bytes) {
  return bytes.starts_with("MATLAB ") &&
         bytes.substr(0, 24).find("MAT-file") != std::string_view::npos;
}

MatFields read_mat_file(const std::filesystem::path& path) {
  first_complaint.clear();
  Mat_LogInitFunc("kafbench", note_complaint);
  const std::unique_ptr<mat_t, decltype(&Mat_Close)> file(Mat_Open(path.c_str(), MAT_ACC_RDONLY),
                                                          Mat_Close);
  MatFields variables;
  if (file) check_sizes(file.get());
  while (file && first_complaint.empty()) {
    const MatVariable variable(Mat_VarReadNext(file.get()), Mat_VarFree);
    if (!variable || !first_complaint.empty()) break;
    if (variable->name != nullptr) variables[variable->name] = convert(variable.get());
  }
  if (variables.empty() || !first_complaint.empty()) {
    throw DataError(fmt::format("{}: cannot read this as a MAT-file: {}", path.string(),
                                first_complaint.empty() ? "it has no variables" : first_complaint));
  }
  return variables;
}

}  // namespace kafbench::datasets
