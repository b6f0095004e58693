#include <fmt/format.h>
#include <fmt/ranges.h>

#include <base/atomic_file.hpp>
#include <base/replaced.hpp>
#include <base/shell.hpp>
#include <host/starter.hpp>
#include <settings/node.hpp>
#include <sstream>

#include "cli_embedded.hpp"
#include "plugins.hpp"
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

struct Skeleton {
  std::vector<std::pair<std::string, std::string_view>> files;  // the algorithm first
  std::string in_suite;
  std::string to_check;
};

Skeleton skeleton_for(const std::string& name, const std::string& word, host::Language language,
                      bool is_complex) {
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
  return {{{name + ".cpp", is_complex ? embedded::complex_source() : embedded::plugin_source()},
           {"CMakeLists.txt", embedded::plugin_build()}},
          fmt::format(R"(plugin = "{}")", name),
          "build/" + name + ".so"};
}

// The suite is one folder further down than the command was given.
std::string as_seen_from_suite(const std::string& code, const host::Source& source) {
  return fs::path(code).is_absolute() || source.file().empty() ? code : "../" + code;
}

std::string call_section(host::Starter starter, const host::Source& source) {
  const std::string others = starter.others.empty() ? ""
                                                    : fmt::format("# The file also has {}.\n",
                                                                  fmt::join(starter.others, ", "));
  starter.code = as_seen_from_suite(starter.code, source);
  std::string signature = starter.signature;
  std::ranges::replace_if(
      signature, [](unsigned char c) { return c < ' ' || c == 127; }, ' ');
  return fmt::format(
      "# The call is guessed from this signature, so check its arguments and their values:\n#   "
      "{}\n"
      "# It is given x, d and X, with L inputs and N samples, and sets y, its predictions, or e.\n"
      "{}[[algorithm]]\n{}{}",
      signature, others, starter.toml(source.language),
      starter.step.empty() ? ""
                           : fmt::format("# tune = {{ {} = {{ min = 0.01, max = 1.0 }} }}  # in "
                                         "place of its value in params\n",
                                         starter.step));
}

ExitStatus write_suite_for(const NewPluginOptions& options) {
  if (options.language == host::Language::native)
    throw std::invalid_argument(
        "--from takes Python or MATLAB code, so it does not go with --language cpp");
  const host::Source source{.language = options.language.value_or(language_of_code(options.from)),
                            .name = options.from};
  std::string section;
  std::string to_check = options.name + "/suite.toml";
  bool needs_test_set = false;
  try {
    static_cast<void>(host::Registry({}, options.interpreters).open(source));
    section = fmt::format("[[algorithm]]\n{} = {}\n", to_string(source.language),
                          settings::toml_string(as_seen_from_suite(options.from, source)));
    to_check = base::shell_word(options.from);
  } catch (const host::NeedsCall& refusal) {
    section = call_section(refusal.starter(), source);
    needs_test_set = refusal.starter().needs_test_set;
  }
  section += fmt::format("label = \"{}\"\n", options.name);
  const std::string frame = base::replaced(
      base::replaced(embedded::from_suite(), "{{id}}", options.name), "{{protocol}}",
      needs_test_set ? "kind = \"holdout\"\ntrain = 1792\ntest_curve = true" : "skip = 512");
  fs::create_directory(options.name);
  base::AtomicFile written(fs::path(options.name) / "suite.toml");
  written.write(base::replaced(frame, "{{algorithm}}", section));
  written.commit();

  print_line(
      fmt::format("Wrote {}/suite.toml, which sets this against some rivals:", options.name));
  print_line();
  std::istringstream lines(section);
  for (std::string line; std::getline(lines, line);) print_line("  " + line);
  print_line();
  print_line("To check and run it:");
  print_line();
  print_line(fmt::format("  {} check-plugin {}", program_word(), to_check));
  print_line(fmt::format("  {1} run {0}/suite.toml --out {0}/out", options.name, program_word()));
  return done;
}

}  // namespace

ExitStatus new_plugin(const NewPluginOptions& options) {
  const std::string& name = options.name;
  check_name(name);
  const host::Language language = options.language.value_or(host::Language::native);
  const bool is_native = language == host::Language::native;
  if (options.is_complex && (!is_native || !options.from.empty()))
    throw std::invalid_argument(
        "--complex writes C++, so it does not go with --from or another --language; a Python or "
        "MATLAB class declares that it is complex");
  if (!options.from.empty()) return write_suite_for(options);
  const std::string word = base::replaced(name, "-", "_");  // as a module or a class may be called
  auto [files, in_suite, to_check] = skeleton_for(name, word, language, options.is_complex);
  if (!is_native) in_suite += fmt::format("\nlabel = \"{}\"", name);
  files.emplace_back("suite.toml",
                     options.is_complex ? embedded::complex_suite() : embedded::plugin_suite());
  fs::create_directory(name);
  for (const auto& [file, content] : files) {
    base::AtomicFile written(fs::path(name) / file);
    written.write(base::replaced(
        base::replaced(base::replaced(content, R"(plugin = "{{id}}")", in_suite), "{{id}}", name),
        "{{class}}", word));
    written.commit();
  }

  const fs::path prefix = host::installation_prefix();
  const std::string program = program_word();
  print_line(fmt::format("Wrote {0}/. The algorithm is in {0}/{1}. To {2}check and run it:", name,
                         files[0].first, is_native ? "build, " : ""));
  print_line();
  if (is_native) {
    // The plugin must be built by the compiler that built the SDK.
    const fs::path tools = host::conda_programs();
    const auto tool = [&](const char* own) { return base::shell_word((tools / own).string()); };
    print_line(fmt::format("  {1} -S {0} -B {0}/build -DCMAKE_PREFIX_PATH={2}{3}", name,
                           tool("cmake"), base::shell_word(prefix.string()),
                           tools.empty() ? ""
                                         : " -G Ninja -DCMAKE_MAKE_PROGRAM=" + tool("ninja") +
                                               " -DCMAKE_CXX_COMPILER=" + tool("g++")));
    print_line(fmt::format("  {} --build {}/build", tool("cmake"), name));
  }
  print_line(fmt::format("  {} check-plugin {}/{}", program, name, to_check));
  print_line(fmt::format("  {1} run {0}/suite.toml {2}--out {0}/out", name, program,
                         is_native ? fmt::format("--plugin-dir {}/build ", name) : ""));
  return done;
}

}  // namespace kafbench::cli
