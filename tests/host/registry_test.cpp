#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/plugins.hpp"

using namespace kafbench;
using namespace kafbench::test;

TEST_CASE("a library that cannot be used is named with its fault, and the rest load") {
  const Scratch scratch;
  scratch.write("text.so", "not a library");
  const host::Registry registry({scratch.path(), build_directory() / "fixtures/unusable",
                                 build_directory() / "fixtures/probe"});
  CHECK(registry.ids() == std::vector<std::string>{"probe"});
  const std::string skipped = fmt::to_string(fmt::join(registry.skipped(), "\n"));
  CHECK_CONTAINS(skipped, "text.so: it cannot be loaded");
  CHECK_CONTAINS(skipped, "no_entry.so: it is not a plugin");
  CHECK_CONTAINS(skipped, "newer_abi.so: it needs plugin ABI version 2");
  CHECK_CONTAINS(skipped, "no_process.so: it lacks one of");
  CHECK_CONTAINS(skipped, "bad_default.so: its parameter \"step\" has a default outside");
}

TEST_CASE("of two plugins with one id the first is used, and the other is named") {
  const Scratch scratch;
  const auto folder = build_directory() / "fixtures/probe";
  std::filesystem::copy_file(folder / "probe.so", scratch / "mine.so");
  const host::Registry registry({scratch.path(), folder, folder});
  CHECK(registry.find("probe")->own_files()[0] == scratch / "mine.so");
  REQUIRE(registry.skipped().size() == 1);
  CHECK_CONTAINS(registry.skipped()[0], "probe.so: probe comes from");
}

TEST_CASE("every folder of plugins/ is a library that exports one symbol") {
  CHECK(shipped_plugins().skipped().empty());
  for (const auto& folder : std::filesystem::directory_iterator(source_directory() / "plugins")) {
    const std::string id = folder.path().filename();
    if (!folder.is_directory() || id == "common") continue;
    REQUIRE_MESSAGE(shipped_plugins().find(id) != nullptr, id);
    CHECK(run_program({"nm", "-Dj", "--defined-only", shipped_plugins().find(id)->own_files()[0]})
              .out == "kafbench_plugin_entry\n");
  }
}

TEST_CASE("an exception in a plugin arrives with its message and its sample") {
  auto model = make_model("probe", {{"fault", "throw"}, {"at", 3}}, 2);
  try {
    process(*model, smooth_stream(10));
    FAIL("nothing was thrown");
  } catch (const host::ModelError& error) {
    CHECK(error.sample() == 3);
    CHECK_CONTAINS(error.what(), "on purpose");
  }
}
