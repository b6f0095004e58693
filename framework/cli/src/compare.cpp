#include <datasets/files.hpp>
#include <results/atomic_file.hpp>
#include <suite/comparison.hpp>

#include "embedded.hpp"
#include "execute.hpp"
#include "plugins.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

// A suite names its file from the suite's own folder.
std::string file_in_suite(const CompareOptions& options) {
  namespace fs = std::filesystem;
  if (options.save_suite.empty() || options.file.is_absolute()) return options.file;
  return fs::proximate(fs::absolute(options.file), fs::absolute(options.save_suite).parent_path());
}

}  // namespace

ExitStatus compare(const CompareOptions& options) {
  if (std::error_code ignored;
      std::filesystem::equivalent(options.file, options.save_suite, ignored)) {
    throw std::invalid_argument("--save-suite names the data file itself; give another name");
  }
  const host::Registry plugins = load_plugins(options.run.plugin_directories);
  const datasets::Source source = datasets::open_file(options.file, options.reading);
  const std::string text =
      suite::draft_comparison({file_in_suite(options), options.reading, options.target,
                               options.inputs, options.lags, options.horizon},
                              source) +
      std::string(embedded::field());
  const std::filesystem::path name =
      options.save_suite.empty() ? options.file.stem() += ".toml" : options.save_suite.filename();
  const suite::Suite suite = suite::load_drafted(text, name, source, plugins);

  if (!options.save_suite.empty()) {
    if (exists(options.save_suite) && datasets::read_bytes(options.save_suite) != text) {
      throw std::invalid_argument(
          options.save_suite.string() +
          " holds another suite, which --save-suite would replace; remove it or give another name");
    }
    if (options.save_suite.has_parent_path())
      std::filesystem::create_directories(options.save_suite.parent_path());
    results::AtomicFile saved(options.save_suite);
    saved.write(text);
    saved.commit();
  }
  print_wrapped(suite.description, 0);
  print_line();
  return execute(suite, options.run, options.file.stem());
}

}  // namespace kafbench::cli
