#include <datasets/files.hpp>
#include <suite/comparison.hpp>

#include "embedded.hpp"
#include "execute.hpp"
#include "plugins.hpp"
#include "stored.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

// A suite names its files from the suite's own folder.
std::string from_suite(const std::filesystem::path& file, const CompareOptions& options) {
  namespace fs = std::filesystem;
  if (options.save_suite.empty() || file.is_absolute()) return file;
  return fs::proximate(fs::absolute(file), fs::absolute(options.save_suite).parent_path());
}

std::string added_algorithms(const CompareOptions& options) {
  std::string text;
  for (const std::string& name : options.run.added) {
    const host::Source source{host::language_of(name), name};
    const bool has_file = source.language != host::Language::native && !source.file().empty();
    const std::filesystem::path folder =
        from_suite(("." / std::filesystem::path(name)).parent_path(), options);
    text += suite::algorithm_section(
        has_file ? (folder / source.short_name()).lexically_normal().string() : name, true);
  }
  return text;
}

// An earlier suite may hold the user's edits.
void set_aside(const std::filesystem::path& file, const std::string& new_text) {
  if (!is_regular_file(file) || datasets::read_bytes(file) == new_text) return;
  std::string copy;
  for (int number = 1; copy.empty() || std::filesystem::exists(copy); ++number)
    copy = file.string() + ".old" + std::to_string(number);
  std::filesystem::copy_file(file, copy);
  print_message("the earlier " + file.string() + " is kept as " + copy);
}

}  // namespace

ExitStatus compare(const CompareOptions& options) {
  if (std::error_code ignored;
      std::filesystem::equivalent(options.file, options.save_suite, ignored)) {
    throw std::invalid_argument("--save-suite names the data file itself; give another name");
  }
  const host::Registry plugins = load_plugins_to_run(options.run);
  const datasets::Source source = datasets::open_file(options.file, options.reading);
  const std::string text =
      suite::draft_comparison({from_suite(options.file, options), options.reading, options.target,
                               options.inputs, options.lags, options.horizon},
                              source) +
      std::string(embedded::field()) + added_algorithms(options);
  const std::filesystem::path name =
      options.save_suite.empty() ? options.file.stem() += ".toml" : options.save_suite;
  const suite::Suite suite = suite::load_drafted(text, name, source, plugins);

  if (!options.save_suite.empty()) {
    set_aside(options.save_suite, text);
    save_files(options.save_suite.parent_path(), {{options.save_suite.filename(), text}});
  }
  print_wrapped(suite.description, 0);
  print_line();
  return execute(suite, options.run, options.file.stem());
}

}  // namespace kafbench::cli
