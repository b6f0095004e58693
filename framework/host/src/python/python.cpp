#include <fmt/format.h>
#include <fmt/ranges.h>

#include <base/program.hpp>
#include <host/plugin.hpp>
#include <host/registry.hpp>

#include "interpreted/dialect.hpp"

namespace kafbench::host {
namespace {

Command python_command(const std::string& program, const std::filesystem::path& driver) {
  // It leaves no bytecode in the user's folder, and a crash loses nothing that was printed. The
  // order of a set of strings must repeat, and a plot must not wait for its window to close.
  return {{program, "-B", "-u", driver}, {{"PYTHONHASHSEED", "0"}, {"MPLBACKEND", "Agg"}}};
}

std::string python_address(const Source& source) {
  const std::filesystem::path file = source.file();
  if (!file.empty())
    return file.string() + '\0' + source.member() + '\0' +
           (is_directory(file) ? file : file.parent_path()).string();
  if (source.name.find('/') != std::string::npos) {
    throw LoadError(source.call.empty() ? std::string("write FILE.py:NAME or MODULE:NAME, as in "
                                                      "kmc.py:Kmc or river.forest:ARFRegressor")
                                        : "there is no such folder, and it is no .py file");
  }
  // The folder of a suite that `compare` is about to save may not be there yet.
  std::filesystem::path folder = std::filesystem::weakly_canonical(source.folder);
  while (!exists(folder)) folder = folder.parent_path();
  return source.name.substr(0, source.name.rfind(':')) + '\0' + source.member() + '\0' +
         folder.string();
}

// JSON, with Python's words for what is not finite.
std::string python_value(const Literal& value) {
  using Kind = Literal::Kind;
  if (value.kind == Kind::real && value.text.ends_with("nan")) return "NaN";
  if (value.kind == Kind::real && value.text.ends_with("inf"))
    return value.number() > 0 ? "Infinity" : "-Infinity";
  if (value.kind != Kind::list && value.kind != Kind::table) return value.toml();
  std::vector<std::string> items;
  for (const Literal& item : value.items) {
    const std::string key = value.kind == Kind::table ? Literal{.text = item.key}.toml() + ':' : "";
    items.push_back(key + python_value(item));
  }
  const std::string all = fmt::to_string(fmt::join(items, ","));
  return value.kind == Kind::list ? '[' + all + ']' : '{' + all + '}';
}

// A cluster's own Python is often too old for the driver, or lacks NumPy. That of the environment
// from which kafbench was built then takes its place.
std::string conda_python() {
  static const bool is_needed = [] {
    if (conda_programs().empty()) return false;
    const char* test =
        "import sys, importlib.util as u; sys.exit(sys.version_info < (3, 8) or not "
        "u.find_spec('numpy'))";
    return base::find_program("python3").empty() ||
           !base::run_program({{"python3", "-c", test}}, [](std::size_t /*bytes*/) {}).succeeded;
  }();
  return is_needed ? conda_programs() / "python3" : "";
}

}  // namespace

const Dialect& python() {
  static const Dialect dialect{
      .name = "Python",
      .key = "python",
      .variable = "KAFBENCH_PYTHON",
      .programs = {"python3", "python"},
      .stand_in = conda_python,
      .command = python_command,
      .address = python_address,
      .write = python_value,
      .used_files = [](const Source& /*source*/, const Paths& answer) { return answer; },
      .loads_files_late = true,
      .keeps_state = [](const std::filesystem::path& /*file*/) { return false; }};
  return dialect;
}

}  // namespace kafbench::host
