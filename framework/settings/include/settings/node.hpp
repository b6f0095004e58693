#pragma once

#include <cstdint>
#include <functional>
#include <host/source.hpp>
#include <optional>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

namespace kafbench::settings {

/// The message starts with the file and the line, and says how to mend it.
class SettingError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A value of a TOML document that knows where it stands. Asking for the wrong type throws a
/// SettingError with that place.
class Node {
 public:
  using Names = std::vector<std::string>;

  /// `origin` names the text in messages.
  static Node parse(const std::string& text, const std::string& origin);
  /// One value, given outside any file. What is not a TOML value is taken as text.
  static Node parse_value(const std::string& key, const std::string& text,
                          const std::string& place);

  [[noreturn]] void fail(const std::string& message) const;
  [[nodiscard]] const std::string& key() const { return key_; }
  /// Such as "power.toml:14".
  [[nodiscard]] const std::string& place() const { return place_; }

  [[nodiscard]] bool is_table() const { return shape_ == Shape::table; }
  [[nodiscard]] bool is_list() const { return shape_ == Shape::list; }
  [[nodiscard]] bool is_text() const { return std::holds_alternative<std::string>(scalar_); }
  [[nodiscard]] bool is_boolean() const { return std::holds_alternative<bool>(scalar_); }
  [[nodiscard]] bool is_integer() const { return std::holds_alternative<std::int64_t>(scalar_); }
  [[nodiscard]] bool is_number() const {
    return is_integer() || std::holds_alternative<double>(scalar_);
  }

  [[nodiscard]] std::string text() const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] double number() const;  ///< always finite
  [[nodiscard]] double limit() const;   ///< the same, or an infinity
  [[nodiscard]] std::uint64_t integer(std::uint64_t minimum, std::uint64_t maximum) const;
  [[nodiscard]] std::int64_t signed_integer(std::int64_t minimum, std::int64_t maximum) const;
  /// The position of its text among `names`.
  [[nodiscard]] std::size_t choice(const Names& names) const;

  /// Whatever it is, but for a date.
  [[nodiscard]] host::Literal literal() const;

  /// A list's items. Anything else counts as a list of itself.
  [[nodiscard]] std::vector<const Node*> items() const;

  /// A table's values, in the order of their lines.
  [[nodiscard]] const std::vector<Node>& members() const;
  /// The same, and within a line from left to right.
  [[nodiscard]] std::vector<const Node*> members_as_written() const;
  /// Checks that this is a table with no other keys.
  void allow_only(const Names& keys) const;
  /// Null if the table has no such key.
  [[nodiscard]] const Node* find(const std::string& key) const;
  /// `example` is a value to show if the key is missing.
  [[nodiscard]] const Node& require(const std::string& key, const std::string& example) const;

  [[nodiscard]] std::optional<std::string> text(const std::string& key) const;
  [[nodiscard]] std::optional<bool> boolean(const std::string& key) const;
  [[nodiscard]] std::optional<double> number(const std::string& key) const;
  [[nodiscard]] std::optional<std::uint64_t> integer(const std::string& key, std::uint64_t minimum,
                                                     std::uint64_t maximum) const;
  /// Empty if the table has no such key.
  [[nodiscard]] std::vector<const Node*> items(const std::string& key) const;

  /// Gives a table `value` under its key, in place of any that it has. With `inner`, it goes into
  /// the table of that name, which is made if it is not there.
  void set(const Node& value, const std::string& inner = "");

  void erase(const std::string& key);

  // Other values under its key and in its place.
  [[nodiscard]] Node with_text(std::string text) const;
  [[nodiscard]] Node with_number(double number) const;
  [[nodiscard]] Node with_items(std::vector<Node> items) const;
  /// The same value under another key.
  [[nodiscard]] Node with_key(const std::string& key) const;
  /// A list or a table, with `change` of each value in it. Anything else stays as it is.
  [[nodiscard]] Node with_each(const std::function<Node(const Node&)>& change) const;

  /// Throws "`subject` must be `expected`, not …".
  [[noreturn]] void fail_expecting(const std::string& expected,
                                   const std::string& subject = "") const;

 private:
  enum class Shape { scalar, list, table };
  friend struct Converter;

  [[nodiscard]] Node blank() const;

  std::string key_;
  std::string place_;
  std::size_t line_ = 0;
  std::size_t column_ = 0;
  Shape shape_ = Shape::scalar;
  std::variant<std::monostate, bool, std::int64_t, double, std::string> scalar_;
  std::vector<Node> children_;
};

/// In quotes, with whatever escapes it needs.
std::string toml_string(const std::string& text);

}  // namespace kafbench::settings
