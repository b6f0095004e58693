#include "dialect.hpp"

#include <fmt/format.h>

#include <base/folders.hpp>
#include <base/program.hpp>
#include <host/registry.hpp>

namespace kafbench::host {

std::string find_interpreter(const Dialect& dialect, std::string chosen) {
  std::string origin = "--" + dialect.key;
  if (chosen.empty()) {
    chosen = base::environment_variable(dialect.variable.c_str());
    origin = '$' + dialect.variable;
  }
  std::vector<std::string> names;
  if (!chosen.empty()) names.push_back(chosen);
  if (chosen.empty() && dialect.stand_in != nullptr) names.push_back(dialect.stand_in());
  for (const std::string& usual : dialect.programs)
    names.push_back(chosen.empty() ? usual : chosen + "/bin/" + usual);
  // Links are kept, since a virtual environment's interpreter is one.
  for (const std::string& name : names) {
    if (const std::string program = base::find_program(name); !program.empty())
      return std::filesystem::absolute(program);
  }
  if (!chosen.empty())
    throw LoadError(fmt::format("{} is \"{}\", but there is no such program", origin, chosen));
  throw LoadError(fmt::format("it needs {}, and {} is not on the path; install it, or give --{}",
                              dialect.name, dialect.programs[0], dialect.key));
}

const Dialect& dialect_of(Language language) {
  return language == Language::python ? python() : octave();
}

Source located(Source source, const Dialect& dialect) {
  namespace fs = std::filesystem;
  source.folder = fs::absolute(source.folder.empty() ? "." : source.folder);
  dialect.address(source);
  if (const fs::path file = source.file(); !file.empty() && !exists(file))
    throw LoadError(
        fmt::format("there is no {} {}", file.has_extension() ? "file" : "folder", file.string()));
  for (const std::string& listed : source.path) {
    if (const fs::path folder = fs::path(source.folder) / listed; !is_directory(folder))
      throw LoadError("its path has " + folder.string() + ", which is no folder");
  }
  source.interpreter = find_interpreter(dialect, source.interpreter);
  return source;
}

std::string address_of(const Source& source, const Dialect& dialect) {
  std::string address = dialect.address(source) + '\0' + source.call;
  for (const std::string& listed : source.path)
    address += '\0' + canonical(std::filesystem::path(source.folder) / listed).string();
  return address;
}

std::filesystem::path driver_folder(const Dialect& dialect) {
  return installation_prefix() / KAFBENCH_DRIVER_SUBDIR / dialect.key;
}

}  // namespace kafbench::host
