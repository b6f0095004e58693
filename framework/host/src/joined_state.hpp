// The state of a model that is made of models is theirs, one after another, each with its length.
#pragma once

#include <algorithm>
#include <charconv>
#include <host/model.hpp>
#include <string_view>

namespace kafbench::host {

/// Takes a whole number and the character after it off the front. Throws ModelError.
inline std::size_t take_number(std::string_view& state) {
  std::size_t number = 0;
  const auto [end, fault] = std::from_chars(state.begin(), state.end(), number);
  if (fault != std::errc() || end == state.end())
    throw ModelError("its state is damaged", 0, false);
  state.remove_prefix(end - state.begin() + 1);
  return number;
}

/// The same of a length, and then of so many bytes, which it returns.
inline std::string_view take_part(std::string_view& state) {
  const std::size_t size = take_number(state);
  const std::string_view part = state.substr(0, size);
  state.remove_prefix(part.size());
  return part;
}

}  // namespace kafbench::host
