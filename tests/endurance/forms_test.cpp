// The models for complex values and for several outputs, which have arithmetic of their own.
#include <algorithm>
#include <utility>

#include "support/checks.hpp"
#include "support/plugins.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

double error_on(host::Model& model, const Stream& stream) {
  return normalised_error(stream, process(model, stream), 0);
}

// Every input stays as it first was, and so do the targets.
Stream standing_still(Stream stream) {
  for (std::size_t i = stream.dimension; i < stream.inputs.size(); ++i)
    stream.inputs[i] = stream.inputs[i - stream.dimension];
  for (std::size_t i = stream.outputs; i < stream.targets.size(); ++i)
    stream.targets[i] = stream.targets[i - stream.outputs];
  return stream;
}

// Those of `wanted` that it has.
Settings declared_among(const std::string& id, Settings wanted) {
  std::erase_if(wanted, [&](const Setting& setting) {
    return std::ranges::count(shipped_plugins().find(id)->parameters(), setting.name,
                              &host::Parameter::name) == 0;
  });
  return wanted;
}

}  // namespace

TEST_CASE("hardship: a million complex samples, or of three outputs, leave a model no worse") {
  for (const host::Form& form : {host::Form(4, 2, true), host::Form(2, 3)}) {
    std::vector<Stream> stretches;
    for (std::uint64_t seed = 0; seed < 10; ++seed)
      stretches.push_back(mixed_stream(form, 10'000, seed));
    for (const std::string& id : ids_that_take(form)) {
      CAPTURE(id);
      const auto model = make_model(id, declared_among(id, {{"budget", 40}}), form);
      process(*model, stretches[0]);
      const double early = error_on(*model, stretches[1]);
      for (std::size_t i = 0; i < 97; ++i) process(*model, stretches[i % 10]);
      CHECK(early < 0.8);
      CHECK(error_on(*model, stretches[1]) < 1.1 * early);
    }
  }
}

TEST_CASE("hardship: complex models, and those of several outputs, come through an idle stretch") {
  for (const host::Form& form : {host::Form(4, 2, true), host::Form(2, 3)}) {
    const Stream moving = mixed_stream(form, 2000);
    const Stream still = standing_still(mixed_stream(form, 50'000, 2));
    Stream zero = still;
    std::ranges::fill(zero.inputs, 0);
    std::ranges::fill(zero.targets, 0);
    for (const std::string& id : ids_that_take(form)) {
      CAPTURE(id);
      const auto model = make_model(
          id, declared_among(id, {{"budget", 30}, {"forgetting", 0.95}, {"widely_linear", 1}}),
          form);
      const double before = error_on(*model, moving);
      for (const Stream* idle : {&still, &std::as_const(zero)}) {
        process(*model, *idle);
        CHECK(error_on(*model, moving) < 1.5);
        CHECK(error_on(*model, moving) < 1.5 * before);
      }
    }
  }
}
