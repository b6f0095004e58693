#include <fmt/format.h>

#include "support/checks.hpp"
#include "support/plugins.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

namespace {

constexpr std::array any_kernel_ids{"klms",    "qklms",     "norma",      "knlms",   "kap",
                                    "krls",    "krls-t",    "online-gp",  "sw-krls", "fb-krls",
                                    "ex-krls", "klms-csl1", "klms-csal1", "lkapa",   "nlkapa",
                                    "kmc",     "krmc"};

}  // namespace

TEST_CASE(
    "every filter learns with every kernel, from a first input of 0, and goes on when loaded") {
  Stream stream = smooth_stream(1500);
  stream.inputs[0] = stream.inputs[1] = 0;
  const Stream later = smooth_stream(50, 2);
  const std::vector<std::pair<Settings, double>> kernels{
      {{{"kernel", "laplace"}}, 0.1},
      {{{"kernel", "linear"}}, 0.85},
      {{{"kernel", "polynomial"}, {"offset", 0.5}, {"input_widths", {2, 2}}}, 0.7},
      {{{"second_kernel", "linear"}, {"second_weight", 0.1}}, 0.1}};
  for (const char* id : any_kernel_ids) {
    for (const auto& kernel : kernels) {
      CAPTURE(std::string(id));
      CAPTURE(kernel.first[0].choice);
      auto model = make_model(id, kernel.first, 2);
      CHECK(normalised_error(stream, process(*model, stream), 1000) < kernel.second);
      auto loaded = make_model(id, kernel.first, 2);
      loaded->load(model->save());
      CHECK(process(*loaded, later) == process(*model, later));
    }
  }
}

TEST_CASE("klms with a linear kernel is lms, and an input's width divides it") {
  const Stream stream = smooth_stream(300);
  CHECK(largest_difference(process("klms", {{"kernel", "linear"}, {"step", 0.1}}, stream),
                           process("lms", {{"step", 0.1}, {"bias", 0.0}}, stream)) < 1e-12);
  Stream divided = stream;
  for (std::size_t i = 0; i < divided.inputs.size(); ++i) divided.inputs[i] /= i % 2 == 0 ? 0.5 : 4;
  for (const char* id : {"kap", "krls-t", "nlkapa", "phypass", "kapsm"})
    CHECK(
        largest_difference(process(id, {{"kernel", "laplace"}, {"input_widths", {0.5, 4}}}, stream),
                           process(id, {{"kernel", "laplace"}}, divided)) < 1e-9);
}

TEST_CASE("a kernel that a plugin cannot use is refused by name") {
  const auto error = [](const char* id, const char* params) {
    return error_of([&] {
      load_suite(fmt::format(
          "dataset.generator = 'lorenz'\nalgorithm = {{ plugin = '{}', params = {{ {} }} }}", id,
          params));
    });
  };
  for (const char* id : {"l2-analytical", "hypass", "mknlms", "rff-klms", "mx-klms"})
    CHECK_CONTAINS(error(id, "kernel = 'laplace'"),
                   fmt::format("kernel cannot be \"laplace\" in {}", id));
  for (const char* id : {"fb-klms", "qklms-fb", "kapsm", "phypass"}) {
    CHECK_CONTAINS(error(id, "kernel = 'polynomial'"),
                   fmt::format("kernel cannot be \"polynomial\" in {}", id));
    CHECK_CONTAINS(error(id, "second_kernel = 'linear'"), "second_kernel cannot be \"linear\"");
  }
  CHECK_CONTAINS(error("klms", "input_widths = [1, 2]"), "that is 6, not 2");
}

TEST_CASE("tuning searches a kernel's parameters only where they have an effect") {
  const auto searched = [](const char* params) {
    const auto suite =
        load_suite(fmt::format("dataset.generator = 'lorenz'\nalgorithm = {{ plugin = 'sw-krls', "
                               "tune = true, params = {{ {} }} }}",
                               params));
    const auto& algorithm = suite.datasets[0].algorithms[0];
    std::string names;
    for (const auto& axis : algorithm.axes)
      names += algorithm.plugin->parameters()[axis.parameter].name + " ";
    return names;
  };
  CHECK(searched("") == "sigma regularization ");
  CHECK(searched("kernel = 'linear'") == "regularization ");
  CHECK(searched("second_kernel = 'polynomial'") == "sigma regularization second_weight offset ");
}
