#include "execute.hpp"
#include "plugins.hpp"

namespace kafbench::cli {

ExitStatus run(const RunOptions& options) {
  const host::Registry plugins = load_plugins(options.plugin_directories);
  return execute(suite::load(options.suite, plugins, data_directory(options.data_directory)),
                 options, options.suite.stem());
}

}  // namespace kafbench::cli
