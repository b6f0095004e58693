// This program replaces malloc, which is why it is apart from the other tests.
#include <cstdlib>
#include <utility>

#include "support/checks.hpp"
#include "support/plugins.hpp"

namespace {
std::size_t allocations = 0;
}

extern "C" {
void* __libc_malloc(std::size_t size);  // NOLINT: glibc's own name

[[gnu::visibility("default")]] void* malloc(std::size_t size) noexcept {
  ++allocations;
  return __libc_malloc(size);
}

void* __libc_memalign(std::size_t alignment, std::size_t size);  // NOLINT: the same

[[gnu::visibility("default")]] void* aligned_alloc(std::size_t alignment,
                                                   std::size_t size) noexcept {
  ++allocations;
  return __libc_memalign(alignment, size);
}
}

using namespace kafbench::test;

namespace {

void check_steps(const std::string& id, const Settings& settings,
                 const Stream& stream = smooth_stream(600)) {
  CAPTURE(id);
  std::vector<double> predictions(stream.outputs);
  auto model = make_model(id, settings, stream.form());
  std::size_t in_steady_steps = 0;
  std::size_t in_growing_steps = 0;
  bool grew = true;
  for (std::size_t n = 0; n < 600; ++n) {
    const auto atoms = model->atoms();
    const std::size_t before = allocations;
    model->predict(stream.input(n), predictions);
    model->process(stream.input(n), std::span(stream.targets).subspan(n * stream.outputs),
                   predictions);
    // A plugin that prunes holds one atom over its budget within the first step that has to.
    const bool may_grow = std::exchange(grew, model->atoms() != atoms) || grew;
    (may_grow ? in_growing_steps : in_steady_steps) += allocations - before;
  }
  CHECK(in_steady_steps == 0);
  // This shows that the count sees into the plugin.
  if (model->atoms().value_or(0) > 0) CHECK(in_growing_steps > 0);
}

}  // namespace

TEST_CASE("a step allocates only while the dictionary grows") {
  for (const std::string& id : shipped_plugins().ids()) check_steps(id, {});
  for (const char* id : {"l2-analytical", "l2-finite-sample", "l2-recursive"}) {
    check_steps(id, {{"update_size", 0.0}});
    check_steps(id, {{"budget", 12}});
    check_steps(id, {{"update_size", 0.0}, {"scaling", "paper"}, {"budget", 12}});
  }
  check_steps("chypass", {{"novelty", "ald"}});
  check_steps("chypass", {{"novelty", "ald-nearest"}});
  check_steps("mknlms", {{"dictionary", "per-width"}});
}

TEST_CASE("the same holds on complex values and on several outputs") {
  for (const Stream& stream : {mixed_stream({4, 2, true}, 600), mixed_stream({2, 3}, 600)}) {
    for (const std::string& id : ids_that_take(stream.form())) check_steps(id, {}, stream);
  }
  const Stream complex = mixed_stream({4, 2, true}, 600);
  check_steps("rls", {{"widely_linear", 1}, {"forgetting", 0.9}}, complex);
  check_steps("memory-polynomial", {{"terms", "conjugates"}, {"update", "nlms"}}, complex);
}
