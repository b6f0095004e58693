#include <fmt/format.h>

#include <base/atomic_file.hpp>
#include <base/shell.hpp>

#include "embedded.hpp"
#include "plugins.hpp"
#include "templates.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

namespace fs = std::filesystem;

void check_name(const std::string& name) {
  if (name.empty() || name[0] < 'a' || name[0] > 'z' ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") != std::string::npos) {
    throw std::invalid_argument(
        fmt::format("\"{}\" cannot be a plugin's id. Start with a letter, and use lower-case "
                    "letters, digits, - and _, as in my-filter",
                    name));
  }
  if (load_plugins({}).find(name) != nullptr)
    throw std::invalid_argument(
        fmt::format("there is already a plugin {}; choose another name", name));
  if (fs::exists(fs::symlink_status(name)))
    throw std::invalid_argument(
        fmt::format("{} is already here; choose another name, or remove it", name));
}

struct Starter {
  std::vector<std::pair<std::string, std::string_view>> files;  // the algorithm first
  std::string in_suite;
  std::string to_check;
};

Starter starter_for(const std::string& name, const std::string& word, host::Language language) {
  if (language == host::Language::python) {
    return {{{word + ".py", embedded::python_source()}},
            fmt::format(R"(python = "{}.py:Filter")", word),
            word + ".py:Filter"};
  }
  if (language == host::Language::matlab) {
    return {{{word + ".m", embedded::matlab_source()}},
            fmt::format(R"(matlab = "{}.m")", word),
            word + ".m"};
  }
  return {
      {{name + ".cpp", embedded::plugin_source()}, {"CMakeLists.txt", embedded::plugin_build()}},
      fmt::format(R"(plugin = "{}")", name),
      "build/" + name + ".so"};
}

}  // namespace

ExitStatus new_plugin(const std::string& name, host::Language language) {
  check_name(name);
  const bool is_native = language == host::Language::native;
  const std::string word = replaced(name, "-", "_");  // as a module or a class may be called
  auto [files, in_suite, to_check] = starter_for(name, word, language);
  if (!is_native) in_suite += fmt::format("\nlabel = \"{}\"", name);
  files.emplace_back("suite.toml", embedded::plugin_suite());
  fs::create_directory(name);
  for (const auto& [file, content] : files) {
    base::AtomicFile written(fs::path(name) / file);
    written.write(
        replaced(replaced(replaced(content, R"(plugin = "{{id}}")", in_suite), "{{id}}", name),
                 "{{class}}", word));
    written.commit();
  }

  const fs::path prefix = host::installation_prefix();
  const std::string program = base::shell_word((prefix / "bin/kafbench").string());
  print_line(fmt::format("Wrote {0}/. The algorithm is in {0}/{1}. To {2}check and run it:", name,
                         files[0].first, is_native ? "build, " : ""));
  print_line();
  if (is_native) {
    print_line(fmt::format("  cmake -S {0} -B {0}/build -DCMAKE_PREFIX_PATH={1}", name,
                           base::shell_word(prefix.string())));
    print_line(fmt::format("  cmake --build {}/build", name));
  }
  print_line(fmt::format("  {} check-plugin {}/{}", program, name, to_check));
  print_line(fmt::format("  {1} run {0}/suite.toml {2}--out {0}/out", name, program,
                         is_native ? fmt::format("--plugin-dir {}/build ", name) : ""));
  return done;
}

}  // namespace kafbench::cli
