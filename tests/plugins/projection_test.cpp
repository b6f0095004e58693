#include "plugins/plain_projection.hpp"
#include "support/checks.hpp"

using namespace kafbench::test;

namespace {

// In both scalings, with selective and with full updates.
void check_against_twin(PlainSettings settings) {
  const Stream stream = smooth_stream(150, 5);
  for (const char* scaling : {"invariant", "paper"}) {
    for (const std::size_t update_size : {5, 9, 0}) {
      settings.scaling = scaling;
      settings.update_size = update_size;
      CAPTURE(settings.plugin);
      CAPTURE(settings.scaling);
      CAPTURE(update_size);
      PlainProjection twin(settings);
      std::vector<double> expected;
      for (std::size_t n = 0; n < 150; ++n)
        expected.push_back(twin.learn(stream.input(n), stream.targets[n]));
      auto model = make_model(settings.plugin, settings.for_plugin(), 2);
      CHECK(largest_difference(process(*model, stream), expected) < 1e-9);
      CHECK(model->atoms() == twin.atoms().size());
    }
  }
}

}  // namespace

TEST_CASE("at its budget, each projection plugin folds its weakest atom into the neighbours") {
  for (const char* plugin : {"chypass", "l2-analytical", "l2-finite-sample", "l2-recursive"}) {
    for (const std::size_t budget : {6, 10})
      check_against_twin({.plugin = plugin, .budget = budget});
  }
  check_against_twin({.plugin = "l2-analytical", .prior_sigma = 0.7, .budget = 10});
  for (const std::size_t budget : {1, 2})
    check_against_twin({.plugin = "l2-analytical", .budget = budget});
}

TEST_CASE("both tests of linear dependence follow their equations, with and without a budget") {
  for (const char* plugin : {"chypass", "l2-analytical"}) {
    for (const char* novelty : {"ald", "ald-nearest"}) {
      CAPTURE(novelty);
      check_against_twin({.plugin = plugin, .novelty = novelty});
      check_against_twin({.plugin = plugin, .novelty = novelty, .budget = 10});
    }
  }
}

TEST_CASE("coherence_space = rkhs grows the dictionary as chypass does") {
  for (const char* plugin : {"l2-analytical", "l2-finite-sample", "l2-recursive"}) {
    check_against_twin({.plugin = plugin, .rkhs_coherence = true, .coherence = 0.5});
  }
}

TEST_CASE("per-width mknlms is chypass with the identity for its metric") {
  const Stream stream = smooth_stream(200);
  PlainProjection twin({.plugin = "chypass", .scaling = "paper", .blend = 0, .update_size = 0});
  std::vector<double> expected;
  for (std::size_t n = 0; n < 200; ++n)
    expected.push_back(twin.learn(stream.input(n), stream.targets[n]));
  const Settings settings{{"dictionary", "per-width"},
                          {"sigmas", {1, 0.5, 0.25}},
                          {"step", 0.4},
                          {"coherence", 0.85},
                          {"regularization", 1e-3}};
  CHECK(largest_difference(process("mknlms", settings, stream), expected) < 1e-10);
}

TEST_CASE("the order in which widths are given does not matter") {
  const Stream stream = smooth_stream(200);
  CHECK(process("l2-analytical", {{"sigmas", {0.25, 1, 0.5}}}, stream) ==
        process("l2-analytical", {{"sigmas", {1, 0.5, 0.25}}}, stream));
}

TEST_CASE("in fifty dimensions, the default widths bring the RMSE under a fifth of the spread") {
  const Stream stream = smooth_stream(3000, 1, 50);
  CHECK(std::sqrt(normalised_error(stream, process("l2-analytical", {}, stream), 2000)) < 0.2);
}
