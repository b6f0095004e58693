#include <malloc.h>

#include "support/checks.hpp"
#include "support/plugins.hpp"

using namespace kafbench::test;

namespace {

// The bytes that the program holds, which a plugin's are among.
std::ptrdiff_t heap() {
  const struct mallinfo2 info = mallinfo2();
  return static_cast<std::ptrdiff_t>(info.uordblks + info.hblkhd);
}

void check_endurance(const std::string& id) {
  CAPTURE(id);
  constexpr std::size_t stretch = 10000;
  const std::ptrdiff_t at_start = heap();
  auto model = make_model(id, {}, 2);
  const bool needs_lags = shipped_plugins().find(id)->needs().lags;
  std::vector<double> errors(100);
  std::vector<std::ptrdiff_t> held(100);
  std::vector<std::size_t> atoms(100);
  for (std::size_t i = 0; i < 100; ++i) {
    const Stream stream = needs_lags ? line_stream(stretch, 2, i) : smooth_stream(stretch, i);
    errors[i] = normalised_error(stream, process(*model, stream), 0);
    held[i] = heap() - at_start;
    atoms[i] = model->atoms().value_or(0);
    REQUIRE(std::isfinite(errors[i]));
  }
  // An MSE over 10,000 samples has a standard error of about 2%, so 10% is beyond chance.
  CHECK(errors.back() < 1.1 * errors[1]);
  CHECK(held.back() < 64 << 20);
  // The allocator's own caches account for a few kilobytes. A byte for each step would be 500.
  if (atoms.back() == atoms[49]) CHECK(held.back() - held[49] < 16 << 10);
}

void check_half(std::size_t half) {
  const auto ids = shipped_plugins().ids();
  for (std::size_t i = half; i < ids.size(); i += 2) check_endurance(ids[i]);
}

}  // namespace

// In two halves, which CTest runs side by side.
TEST_CASE("over a million samples, each plugin stays finite, bounded and no worse: first half") {
  check_half(0);
}
TEST_CASE("over a million samples, each plugin stays finite, bounded and no worse: second half") {
  check_half(1);
}
