#include <fmt/format.h>

#include <reports/formats.hpp>

#include "commands.hpp"
#include "embedded.hpp"
#include "terminal.hpp"

namespace kafbench::cli {

ExitStatus licences() {
  print_text(fmt::format("==== kafbench ====\n\n{}\n{}{}", embedded::licence(), embedded::notices(),
                         reports::page_notices()));
  return done;
}

}  // namespace kafbench::cli
