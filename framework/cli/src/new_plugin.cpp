#include <fmt/format.h>

#include <base/atomic_file.hpp>
#include <base/shell.hpp>

#include "embedded.hpp"
#include "plugins.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

namespace fs = std::filesystem;

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (auto at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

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

}  // namespace

ExitStatus new_plugin(const std::string& name) {
  check_name(name);
  fs::create_directory(name);
  for (const auto& [file, content] : {std::pair{name + ".cpp", embedded::plugin_source()},
                                      {"CMakeLists.txt", embedded::plugin_build()},
                                      {"suite.toml", embedded::plugin_suite()}}) {
    base::AtomicFile written(fs::path(name) / file);
    written.write(replaced(content, "{{id}}", name));
    written.commit();
  }

  const fs::path prefix = host::installation_prefix();
  const std::string program = base::shell_word((prefix / "bin/kafbench").string());
  print_line(fmt::format("Wrote {0}/. The algorithm is in {0}/{0}.cpp. To build, check and run it:",
                         name));
  print_line();
  print_line(fmt::format("  cmake -S {0} -B {0}/build -DCMAKE_PREFIX_PATH={1}", name,
                         base::shell_word(prefix.string())));
  print_line(fmt::format("  cmake --build {}/build", name));
  print_line(fmt::format("  {1} check-plugin {0}/build/{0}.so", name, program));
  print_line(
      fmt::format("  {1} run {0}/suite.toml --plugin-dir {0}/build --out {0}/out", name, program));
  return done;
}

}  // namespace kafbench::cli
