#pragma once

#include <doctest/doctest.h>

#include <kafbench/sdk/instruction_set.hpp>
#include <string>

namespace kafbench::test {

template <class Check>
void on_every_instruction_set(const Check& check) {
  for (std::size_t i = 0; available_instruction_set(i) != nullptr; ++i) {
    pin_instruction_set(i);
    const std::string instruction_set = current_instruction_set();
    CAPTURE(instruction_set);
    REQUIRE(instruction_set == available_instruction_set(i));
    check();
  }
  CHECK(std::string(current_instruction_set()) == "portable");
  pin_instruction_set(0);
}

}  // namespace kafbench::test
