#include <fmt/format.h>

#include <reports/formats.hpp>

#include "commands.hpp"
#include "embedded.hpp"

namespace kafbench::cli {

ExitStatus licences() {
  fmt::print("==== kafbench ====\n\n{}\n{}{}", embedded::licence(), embedded::notices(),
             reports::page_notices());
  return done;
}

}  // namespace kafbench::cli
