#include <fmt/format.h>

#include <base/checksum.hpp>
#include <datasets/catalogue.hpp>
#include <datasets/files.hpp>
#include <regex>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

std::string standard_text() {
  return datasets::read_bytes(source_directory() / "suites/standard.toml");
}

}  // namespace

TEST_CASE("the standard benchmark gives each plugin of its field the same inputs and tuning") {
  const std::string text = standard_text();
  const suite::Suite standard = load_suite(text.substr(0, text.find("# River's")));
  REQUIRE(standard.datasets.size() == 24);
  CHECK(std::ranges::count(standard.datasets, results::Origin::Kind::catalogue,
                           [](const auto& dataset) { return dataset.origin.kind(); }) == 12);
  for (const suite::Dataset& dataset : standard.datasets) {
    std::set<std::string> ids;
    for (const suite::Algorithm& algorithm : dataset.algorithms) {
      ids.insert(algorithm.plugin->id());
      CHECK(algorithm.layout.dimension() == dataset.layout.dimension());
      CHECK(algorithm.axes.empty() == algorithm.plugin->ignores_inputs());
      CHECK((algorithm.given == host::GivenValues(algorithm.given.size())));
    }
    // Version 1 is frozen, so plugins that came later are not in it.
    CHECK(ids.size() == 41);
  }
}

// If this fails, published standings no longer mean what they did. Undo the change, or raise the
// suite's version.
TEST_CASE("version 1 of the standard benchmark has the settings and the samples that it had") {
  const std::string text = standard_text();
  const std::string problems = text.substr(0, text.find("[[algorithm]]"));
  std::string all = std::regex_replace(problems, std::regex("#.*|\\s"), "");
  for (const results::Dataset& dataset :
       run_suite(std::regex_replace(problems, std::regex(R"(\[tuning\]\ndraws.*)"), "") +
                 "[[algorithm]]\nplugin = 'mean'")
           .results.datasets)
    all += dataset.fingerprint;
  CHECK(base::sha256(all).substr(0, 16) == "190a993d25e45871");
}

TEST_CASE("every public dataset runs as it is, and beats its mean") {
  for (const datasets::CatalogueEntry& entry : datasets::catalogue()) {
    CAPTURE(entry.name);
    // Those of sound have a thousand lags, or are lists. sound_test.cpp runs them.
    if (entry.path.starts_with("audio/")) continue;
    const Ran ran =
        run_suite(fmt::format("dataset = {{ name = '{}', standardize = true }}\n"
                              "algorithm = [{{ plugin = 'rls', tune = true }}, {{ plugin = "
                              "'krls-t' }}, {{ plugin = 'mean' }}]",
                              entry.name));
    CHECK(std::min(ran.rmse("rls"), ran.rmse("krls-t")) < 0.95 * ran.rmse("mean"));
  }
}
