#include <reports/wording.hpp>

#include "support/checks.hpp"

using namespace kafbench::reports;

TEST_CASE("numbers keep their precision at any size") {
  CHECK(with_spread(5.15, 0.023) == "5.1500 ± 0.0230");
  CHECK(with_spread(2.66e7, 1234.0) == "2.6600e+07 ± 1234");
  CHECK(with_spread(0.00123456, std::nullopt) == "0.0012346");
  CHECK(grouped(1234567.4) == "1,234,567");
  CHECK(duration(25700.0) == "25.7 µs");
  CHECK(decibels(-HUGE_VAL) == "−∞");
  CHECK(decibels(std::nullopt) == "–");
  CHECK(value_text(0.99999) == "0.99999");
}
