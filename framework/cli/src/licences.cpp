#include <fmt/format.h>

#include <datasets/files.hpp>
#include <host/registry.hpp>
#include <reports/formats.hpp>

#include "cli_embedded.hpp"
#include "commands.hpp"
#include "terminal.hpp"

namespace kafbench::cli {

ExitStatus licences() {
  print_text(fmt::format("==== kafbench ====\n\n{}\n{}{}", embedded::licence(), embedded::notices(),
                         reports::page_notices()));
  // A wheel has this, for the libraries that it bundles.
  const auto bundled =
      host::installation_prefix() / "share/doc/kafbench/third-party-licences/libraries.txt";
  if (exists(bundled)) print_text(datasets::read_bytes(bundled));
  return done;
}

}  // namespace kafbench::cli
