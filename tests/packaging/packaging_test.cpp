#include <algorithm>
#include <datasets/files.hpp>
#include <sstream>

#include "support/checks.hpp"
#include "support/files.hpp"

using namespace kafbench::test;
namespace fs = std::filesystem;

namespace {

// Runs it in `folder`, and returns what it printed.
std::string succeed(const fs::path& folder, std::vector<std::string> command) {
  command.insert(command.begin(), {"env", "-C", folder});
  const Finished run = run_program(command);
  REQUIRE_MESSAGE(run.status == 0, run.out, run.err);
  return run.out;
}

// Does as a new user would: new-plugin, then each command that it prints.
void follow_new_plugin(const fs::path& prefix, const Scratch& scratch, const std::string& name,
                       const std::string& language) {
  std::istringstream lines(succeed(
      scratch.path(), {prefix / "bin/kafbench", "new-plugin", name, "--language", language}));
  std::string printed;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("  ")) printed += succeed(scratch.path(), {"sh", "-c", line});
  }
  CHECK_CONTAINS(printed, "No check failed.");
}

void check_kit(const fs::path& prefix, const Scratch& scratch) {
  follow_new_plugin(prefix, scratch, "my-rule", "cpp");
  CHECK(std::ranges::count(kafbench::datasets::read_bytes(scratch / "my-rule/my-rule.cpp"), '\n') <
        50);
  CHECK_CONTAINS(kafbench::datasets::read_bytes(scratch / "my-rule/out/report.html"),
                 ">my-rule</span></th>");
  const CsvRow row = read_csv(scratch / "my-rule/out/summary.csv").at(0);
  CHECK(row.at("plugin") == "my-rule");
  CHECK(std::stod(row.at("nmse_db")) < -10);
}

// Its Python function, its call, and the command after those, beside the clone's build/ and
// suites/.
void follow_readme(const Scratch& scratch) {
  const std::string readme = kafbench::datasets::read_bytes(source_directory() / "README.md");
  std::size_t at = 0;
  const auto next_block = [&](const std::string& language) {
    at = readme.find('\n', readme.find("```" + language, at)) + 1;
    return readme.substr(at, readme.find("```", at) - at);
  };
  scratch.write("kmc.py", next_block("python"));
  scratch.write("kmc.toml", next_block("toml"));
  fs::create_directory_symlink(build_directory(), scratch / "build");
  fs::create_directory_symlink(source_directory() / "suites", scratch / "suites");
  succeed(scratch.path(), {"sh", "-c", next_block("sh")});
  const CsvRow row = read_csv(scratch / "out/quickstart/summary.csv").back();
  CHECK(row.at("plugin") == "kmc.py");
  CHECK(std::stod(row.at("nmse_db")) < -5);
}

fs::path only_file(const fs::path& folder, const std::string& extension) {
  for (const auto& file : fs::directory_iterator(folder)) {
    if (file.path().extension() == extension) return file;
  }
  throw std::runtime_error("cpack made no " + extension);
}

}  // namespace

TEST_CASE("an installed tree that has been moved takes a new plugin from nothing to a report") {
  const Scratch scratch;
  succeed(scratch.path(), {"cmake", "--install", build_directory(), "--prefix", scratch / "first"});
  fs::rename(scratch / "first", scratch / "moved here");
  for (const auto& file : fs::directory_iterator(scratch / "moved here/lib/cmake/kafbench")) {
    CHECK(kafbench::datasets::read_bytes(file).find(source_directory()) == std::string::npos);
  }
  check_kit(scratch / "moved here", scratch);

  // The three starters are one algorithm.
  const CsvRow native = read_csv(scratch / "my-rule/out/summary.csv").at(0);
  for (const std::string language : {"python", "matlab"}) {
    follow_new_plugin(scratch / "moved here", scratch, "in-" + language, language);
    const CsvRow row = read_csv(scratch / ("in-" + language + "/out/summary.csv")).at(0);
    for (const char* column : {"rmse", "atoms", "multiplications"})
      CHECK(std::stod(row.at(column)) == about(std::stod(native.at(column)), 1e-8));
  }
}

TEST_CASE("so does the build folder, without installing") {
  check_kit(build_directory(), Scratch());
}

TEST_CASE("the README's algorithm runs as written after the demo") { follow_readme(Scratch()); }

TEST_CASE("the quickstart runs from the .deb, which names the libraries that it needs") {
  const Scratch scratch;
  succeed(scratch.path(),
          {"cpack", "--config", build_directory() / "CPackConfig.cmake", "-B", scratch.path()});
  const fs::path package = only_file(scratch.path(), ".deb");
  const std::string depends = succeed(scratch.path(), {"dpkg-deb", "--field", package, "Depends"});
  for (const char* needed :
       {"libhwy1", "libmatio", "libzip", "libtomlplusplus", "libeigen3-dev", "curl"})
    CHECK_CONTAINS(depends, needed);

  succeed(scratch.path(), {"dpkg-deb", "--extract", package, "root"});
  CHECK_CONTAINS(succeed(scratch.path(), {"root/usr/bin/kafbench", "run",
                                          "root/usr/share/kafbench/suites/quickstart.toml"}),
                 "KRLS-T");
  CHECK(fs::exists(scratch / "out/quickstart/report.html"));
  CHECK_CONTAINS(kafbench::datasets::read_bytes(
                     scratch / "root/usr/share/doc/kafbench/third-party-licences/program.txt"),
                 "CLI11");
  CHECK_CONTAINS(succeed(scratch.path(), {"tar", "tf", only_file(scratch.path(), ".gz")}),
                 "/lib/kafbench/plugins/krls.so");
}
