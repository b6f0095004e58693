#include "execute.hpp"
#include "plugins.hpp"

namespace kafbench::cli {

ExitStatus run(const RunOptions& options) {
  const host::Registry plugins = load_plugins_to_run(options);
  return execute(suite::load(options.suite, plugins, data_directory(options.data_directory),
                             {options.added, options.measure}),
                 options, options.suite.stem());
}

}  // namespace kafbench::cli
