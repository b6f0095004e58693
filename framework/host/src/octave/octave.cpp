#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <host/plugin.hpp>

#include "interpreted/dialect.hpp"
#include "reachable_files.hpp"

namespace kafbench::host {
namespace {

// Text is written as its codes, so nothing in it can pass for code.
std::string octave_text(std::string_view text) {
  if (text.empty()) return "''";
  return fmt::format("char([{}])",
                     fmt::join(std::vector<unsigned char>(text.begin(), text.end()), " "));
}

Command octave_command(const std::string& program, const std::filesystem::path& driver) {
  // What only Octave understands is here, and not in the driver.
  return {{program, "-q", "--norc", "--no-history", "--no-window-system", "--eval",
           fmt::format("crash_dumps_octave_core(false); addpath({}); kafbench_serve()",
                       octave_text(driver.string()))}};
}

std::string octave_address(const Source& source) {
  const std::filesystem::path file = source.file();
  if (source.call.empty() && !source.name.ends_with(".m") && !is_directory(file))
    throw LoadError("name the file of a class, as in lib/klms.m");
  return file.string() + '\0' + '\0' + (is_directory(file) ? file : file.parent_path()).string();
}

bool is_row_of_numbers(const Literal& value) {
  return value.kind == Literal::Kind::list && std::ranges::all_of(value.items, &Literal::is_number);
}

// Numbers are doubles. A list of them is a row, and a list of equal rows is a matrix. Any other
// list is a cell array, and a table is a struct.
std::string octave_value(const Literal& value) {
  using Kind = Literal::Kind;
  if (value.kind == Kind::text) return octave_text(value.text);
  if (value.kind != Kind::list && value.kind != Kind::table) return value.text;
  std::vector<std::string> items;
  for (const Literal& item : value.items) {
    items.push_back(value.kind == Kind::list
                        ? octave_value(item)
                        : fmt::format("{}, {{{}}}", octave_text(item.key), octave_value(item)));
  }
  if (value.kind == Kind::table) return fmt::format("struct({})", fmt::join(items, ", "));
  if (is_row_of_numbers(value)) return fmt::format("[{}]", fmt::join(items, ", "));
  const bool is_matrix = std::ranges::all_of(value.items, [&](const Literal& row) {
    return is_row_of_numbers(row) && row.items.size() == value.items[0].items.size();
  });
  return is_matrix ? fmt::format("[{}]", fmt::join(items, "; "))
                   : fmt::format("{{{}}}", fmt::join(items, ", "));
}

}  // namespace

const Dialect& octave() {
  static const Dialect dialect{
      .name = "GNU Octave",
      .key = "octave",
      .variable = "KAFBENCH_OCTAVE",
      .programs = {"octave-cli", "octave"},
      .why_unsaved = "Octave cannot save an object, so a MATLAB model cannot be saved or loaded",
      .command = octave_command,
      .address = octave_address,
      .write = octave_value,
      .used_files = reachable_files,
      .loads_files_late = false,
      .keeps_state = has_persistent_variables};
  return dialect;
}

}  // namespace kafbench::host
