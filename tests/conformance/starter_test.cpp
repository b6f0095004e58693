#include <sstream>

#include "support/checks.hpp"
#include "support/files.hpp"

using namespace kafbench::test;

TEST_CASE("new-plugin --complex gives a filter that builds, passes its checks and learns") {
  const Scratch scratch;
  const auto in_scratch = [&](const std::string& command) {
    return run_program({"env", "-C", scratch.path(), "sh", "-c", command, "kafbench",
                        build_directory() / "bin/kafbench"});
  };
  CHECK(in_scratch(R"("$1" new-plugin mine --complex --language python)").status == 2);
  std::istringstream advice(in_scratch(R"("$1" new-plugin mine --complex)").out);
  std::string printed;
  for (std::string line; std::getline(advice, line);) {
    if (!line.starts_with("  ")) continue;
    const Finished step = in_scratch(line);
    REQUIRE_MESSAGE(step.status == 0, line, ": ", step.out, step.err);
    printed += step.out;
  }
  CHECK_CONTAINS(printed, "On complex data");
  const CsvRow row = read_csv(scratch / "mine/out/summary.csv").at(0);
  CHECK(row.at("plugin") == "mine");
  // The noise is at −26 dB, and the distortion leaves a linear filter a little short of that.
  CHECK(std::stod(row.at("nmse_db")) < -20);
}
