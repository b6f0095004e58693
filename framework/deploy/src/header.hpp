#pragma once

#include <fmt/format.h>

#include <charconv>
#include <stdexcept>
#include <string>

namespace kafbench::deploy {

/// Takes lines of the form "key value" off the front of a file.
class Header {
 public:
  Header(std::string_view bytes, const std::string& origin) : rest_(bytes), origin_(origin) {}

  [[nodiscard]] bool next_is(std::string_view key) const {
    return rest_.starts_with(fmt::format("{} ", key));
  }

  std::string_view text(std::string_view key) {
    const std::size_t end = rest_.find('\n');
    if (!next_is(key) || end == std::string_view::npos)
      fail(fmt::format("it is damaged: it has no \"{}\" line", key));
    const std::string_view value = rest_.substr(0, end).substr(key.size() + 1);
    rest_.remove_prefix(end + 1);
    return value;
  }

  template <class Number>
  Number number(std::string_view key) {
    const std::string_view digits = text(key);
    Number value{};
    if (std::from_chars(digits.begin(), digits.end(), value).ec != std::errc())
      fail(fmt::format("it is damaged: \"{}\" has no number", key));
    return value;
  }

  // Whether it is `yes`. Otherwise it must be `no`.
  bool choice(std::string_view key, std::string_view yes, std::string_view no) {
    const std::string_view word = text(key);
    if (word != yes && word != no)
      fail(fmt::format("it is damaged: \"{}\" is neither {} nor {}", key, yes, no));
    return word == yes;
  }

  // So many bytes, and the line end after them.
  std::string_view bytes(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(std::min(taken.size() + 1, rest_.size()));
    return taken;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw std::runtime_error(fmt::format("cannot load {}: {}", origin_, cause));
  }

  int version = 0;

 private:
  std::string_view rest_;
  const std::string& origin_;
};

}  // namespace kafbench::deploy
