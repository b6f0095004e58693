// A type is stored by a function `fields(field, value)`, which calls `field(name, member)` for each
// of its members. One such list serves for reading and for writing; see json_fields.hpp.
#pragma once

#include <cstddef>

namespace kafbench::base {

/// A field that a file may lack. One that is added after a release must be marked so, or be a
/// std::optional, so that older files still open.
template <class T>
struct Later {
  T& member;
};
template <class T>
Later(T&) -> Later<T>;

/// How files spell the values of an enum, in their order.
template <class Kind>
constexpr auto spellings = nullptr;

template <class Kind>
concept Spelled = requires {
  spellings<Kind>.size();
};

constexpr const char* to_string(Spelled auto kind) {
  return spellings<decltype(kind)>.at(static_cast<std::size_t>(kind));
}

}  // namespace kafbench::base
