#include "mat_file.hpp"

#include <fmt/format.h>
#include <matio.h>

#include <datasets/files.hpp>
#include <datasets/limits.hpp>
#include <datasets/table.hpp>
#include <fstream>
#include <memory>
#include <os/files.hpp>

#include "bytes.hpp"
#include "mat_classes.hpp"
#include "mat_elements.hpp"

namespace kafbench::datasets {
namespace {

// matio reports most damage only through its log.
thread_local std::string first_complaint;

// The message is a char* before matio 1.5.27, and const since.
template <class Text>
void note_complaint(int level, Text message) {
  if (level <= MATIO_LOG_LEVEL_WARNING && first_complaint.empty()) first_complaint = message;
}

template <class Number>
std::vector<double> widened(const matvar_t& variable, const void* part, std::size_t count) {
  if (part == nullptr || variable.nbytes < count * sizeof(Number)) return {};
  const auto* numbers = static_cast<const Number*>(part);
  return {numbers, numbers + count};
}

// `part` is its data, or one of the two parts of that if it is complex.
std::vector<double> numbers_of(const matvar_t& variable, const void* part, std::size_t count) {
  switch (variable.class_type) {
    case MAT_C_DOUBLE:
      return widened<double>(variable, part, count);
    case MAT_C_SINGLE:
      return widened<float>(variable, part, count);
    case MAT_C_INT8:
      return widened<std::int8_t>(variable, part, count);
    case MAT_C_UINT8:
      return widened<std::uint8_t>(variable, part, count);
    case MAT_C_INT16:
      return widened<std::int16_t>(variable, part, count);
    case MAT_C_UINT16:
      return widened<std::uint16_t>(variable, part, count);
    case MAT_C_INT32:
      return widened<std::int32_t>(variable, part, count);
    case MAT_C_UINT32:
      return widened<std::uint32_t>(variable, part, count);
    case MAT_C_INT64:
      return widened<std::int64_t>(variable, part, count);
    case MAT_C_UINT64:
      return widened<std::uint64_t>(variable, part, count);
    default:
      return {};
  }
}

using MatVariable = std::unique_ptr<matvar_t, decltype(&Mat_VarFree)>;

// All that is known of it before its numbers are unpacked.
Variable outline(const matvar_t& info) {
  switch (info.class_type) {
    case MAT_C_STRUCT:
      return unreadable_variable("struct");
    case MAT_C_CELL:
      return unreadable_variable("cell");
    case MAT_C_CHAR:
      return unreadable_variable("char");
    case MAT_C_SPARSE:
      return unreadable_variable("sparse");
    default:
      break;
  }
  if (info.class_type < MAT_C_DOUBLE || info.class_type > MAT_C_UINT64 || info.dims == nullptr)
    return unreadable_variable("");
  Variable variable = shaped_variable({info.dims, static_cast<std::size_t>(info.rank)});
  variable.is_complex = info.isComplex != 0 && variable.obstacle.empty();
  return variable;
}

bool holds_numbers(const Variable& variable) { return variable.rows > 0 && variable.columns > 0; }

// Returns whether they were all there.
bool copy_numbers(const matvar_t& whole, Variable& variable) {
  if (whole.data == nullptr) return false;
  const std::size_t count = variable.rows * variable.columns;
  if (!variable.is_complex) {
    variable.numbers = numbers_of(whole, whole.data, count);
    return !variable.numbers.empty();
  }
  const auto& parts = *static_cast<const mat_complex_split_t*>(whole.data);
  variable.numbers = numbers_of(whole, parts.Re, count);
  variable.imaginary = numbers_of(whole, parts.Im, count);
  return !variable.numbers.empty() && !variable.imaginary.empty();
}

Variable convert(matvar_t* whole) {
  if (whole == nullptr) return {};
  Variable variable = outline(*whole);
  if (holds_numbers(variable) && !copy_numbers(*whole, variable)) return {.obstacle = "is damaged"};
  if (whole->class_type != MAT_C_STRUCT || whole->rank != 2 || whole->data == nullptr)
    return variable;
  char* const* names = Mat_VarGetStructFieldnames(whole);
  for (std::size_t index = 0; index < whole->dims[0] * whole->dims[1] && names != nullptr;
       ++index) {
    Variables& fields = variable.structs.emplace_back();
    for (unsigned field = 0; field < Mat_VarGetNumberOfFields(whole); ++field) {
      if (names[field] != nullptr)
        fields[names[field]] = convert(Mat_VarGetStructFieldByIndex(whole, field, index));
    }
  }
  return variable;
}

// For one in which matio has found no class; see mat_classes.hpp. Any numbers are read as doubles.
Variable outline_as(const std::string& class_name, matvar_t& info) {
  const bool has_numbers = class_name == "double" || class_name == "single" ||
                           class_name == "logical" || class_name.starts_with("int") ||
                           class_name.starts_with("uint");
  if (!has_numbers) return unreadable_variable(class_name);
  info.class_type = MAT_C_DOUBLE;
  info.data_type = MAT_T_DOUBLE;
  return outline(info);
}

// Throws std::invalid_argument, with the cause.
void read_with_matio(const std::filesystem::path& path, Structs structs, Variables& variables) {
  first_complaint.clear();
  Mat_LogInitFunc("kafbench", note_complaint);
  const std::unique_ptr<mat_t, decltype(&Mat_Close)> file(Mat_Open(path.c_str(), MAT_ACC_RDONLY),
                                                          Mat_Close);
  while (file && first_complaint.empty()) {
    const MatVariable found(Mat_VarReadNextInfo(file.get()), Mat_VarFree);
    if (!found || !first_complaint.empty()) break;
    // Version 7.3 keeps its objects' contents under such names.
    if (found->name == nullptr || found->name[0] == '#') continue;
    const bool lacks_class =
        Mat_GetVersion(file.get()) == MAT_FT_MAT73 &&
        (found->class_type == MAT_C_EMPTY || found->class_type == MAT_C_OPAQUE);
    const Variable& variable = variables[found->name] =
        lacks_class ? outline_as(class_in_hdf5(path, found->name), *found) : outline(*found);
    const bool is_wanted =
        holds_numbers(variable) || (found->class_type == MAT_C_STRUCT && structs == Structs::read);
    if (!is_wanted) continue;
    const std::size_t number_bytes = (variable.is_complex ? 2 : 1) * sizeof(double);
    if (variable.rows >
        limits::unpacked_bytes / number_bytes / std::max<std::size_t>(variable.columns, 1))
      throw std::invalid_argument(
          fmt::format("{} unpacks to more than the limit of 4 GiB", found->name));
    if (Mat_VarReadDataAll(file.get(), found.get()) != 0 && first_complaint.empty())
      first_complaint = fmt::format("{} is damaged", found->name);
    variables[found->name] = convert(found.get());
  }
  if (!first_complaint.empty()) throw std::invalid_argument(first_complaint);
  if (!file) throw std::invalid_argument("its header is damaged");
}

void read_version_5(std::istream& file, Structs structs, Variables& variables) {
  const os::ScratchFile plain;  // matio takes only a path
  std::ofstream copy(plain.path(), std::ios::binary);
  const auto keep = [&](std::size_t offset, std::size_t size) {
    std::string bytes(size, 0);
    file.seekg(static_cast<std::streamoff>(offset))
        .read(bytes.data(), static_cast<std::streamsize>(size));
    copy << bytes;
  };
  const std::vector<MatElement> elements = list_mat_elements(file);
  keep(0, 128);
  for (const auto& [offset, size, name, class_name] : elements) {
    if (name.empty()) continue;
    if (class_name.empty() || (class_name == "struct" && structs == Structs::read)) {
      keep(offset, size);
    } else {
      variables[name] = unreadable_variable(class_name);
    }
  }
  if (!copy.flush()) throw std::invalid_argument("there is not enough memory");
  read_with_matio(plain.path(), structs, variables);
}

// Version 4 has no mark. It starts with a variable's type, rows, columns, whether it is complex and
// the length of its name, in 32 bits each, and then that name with a zero after it.
bool starts_as_version_4(std::string_view start, bool big_endian) {
  if (start.size() < 22) return false;
  const auto word = [&](std::size_t i) {
    return unsigned_from(start.substr(4 * i, 4), big_endian);
  };
  const std::uint64_t type = word(0) - (big_endian ? 1000 : 0);
  return type <= 52 && type % 10 <= 2 && word(3) <= 1 && word(4) >= 2 && word(4) <= 64 &&
         start.find('\0', 20) == 19 + word(4);
}

bool has_text_header(std::string_view start) {
  const bool is_named = start.starts_with("MATLAB ") && start.substr(0, 24).find("MAT-file") < 24;
  using namespace std::string_view_literals;
  // Other writers put words of their own before the version and the byte order.
  return is_named || (start.size() >= 128 &&
                      (start.substr(124, 4) == "\0\1IM"sv || start.substr(124, 4) == "\1\0MI"sv));
}

}  // namespace

bool is_mat_file(std::string_view start) {
  return has_text_header(start) || starts_as_version_4(start, false) ||
         starts_as_version_4(start, true);
}

Variables read_mat_file(const std::filesystem::path& path, Structs structs) {
  std::ifstream file = open_input(path);
  std::string start(128, 0);
  file.read(start.data(), 128).clear();
  Variables variables;
  try {
    if (has_text_header(start) && start[124] + start[125] == 1) {
      read_version_5(file, structs, variables);
    } else {
      read_with_matio(path, structs, variables);
    }
    if (variables.empty()) throw std::invalid_argument("it has no variables");
  } catch (const std::invalid_argument& cause) {
    throw DataError(
        fmt::format("{}: cannot read this as a MAT-file: {}", path.string(), cause.what()));
  }
  return variables;
}

}  // namespace kafbench::datasets
