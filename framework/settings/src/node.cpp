#include <settings/node.hpp>

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <base/names.hpp>
#include <sstream>

namespace kafbench::settings {

struct Converter {
  const std::string& origin;

  // Line 0 is for a value that has no file.
  [[nodiscard]] Node convert(const toml::node& source, std::string key, std::size_t line) const {
    Node node;
    node.key_ = std::move(key);
    node.line_ = line;
    node.place_ = line == 0 || origin.empty() ? origin : fmt::format("{}:{}", origin, line);
    if (const auto* table = source.as_table()) {
      node.shape_ = Node::Shape::table;
      for (const auto& [name, value] : *table) {
        node.children_.push_back(convert(value, std::string(name), name.source().begin.line));
        node.children_.back().column_ = name.source().begin.column;
      }
      std::ranges::stable_sort(node.children_, {}, &Node::line_);
    } else if (const auto* list = source.as_array()) {
      node.shape_ = Node::Shape::list;
      for (const auto& item : *list) {
        node.children_.push_back(
            convert(item, node.key_, line == 0 ? 0 : item.source().begin.line));
      }
    }
    if (const auto* value = source.as_boolean()) node.scalar_ = value->get();
    if (const auto* value = source.as_integer()) node.scalar_ = value->get();
    if (const auto* value = source.as_floating_point()) node.scalar_ = value->get();
    if (const auto* value = source.as_string()) node.scalar_ = value->get();
    return node;
  }
};

std::string toml_string(const std::string& text) {
  std::ostringstream quoted;
  quoted << toml::toml_formatter(toml::value<std::string>(text),
                                 toml::format_flags::allow_unicode_strings);
  return quoted.str();
}

Node Node::parse(const std::string& text, const std::string& origin) {
  try {
    return Converter{origin}.convert(toml::parse(text), "", 1);
  } catch (const toml::parse_error& error) {
    throw SettingError(fmt::format("{}:{}:{}: this is not valid TOML. {}", origin,
                                   error.source().begin.line, error.source().begin.column,
                                   error.description()));
  }
}

Node Node::parse_value(const std::string& key, const std::string& text, const std::string& place) {
  toml::table table{{"value", text}};
  try {
    if (auto parsed = toml::parse("value = " + text); parsed.size() == 1) table = std::move(parsed);
  } catch (const toml::parse_error&) {
    // It stays text.
  }
  return Converter{place}.convert(table.at("value"), key, 0);
}

void Node::fail(const std::string& message) const {
  throw SettingError(place_.empty() ? message : place_ + ": " + message);
}

void Node::fail_expecting(const std::string& expected, const std::string& subject) const {
  std::string found = "a date";
  if (is_table()) found = "a table";
  if (is_list()) found = children_.empty() ? "an empty list" : "a list";
  if (is_text()) found = fmt::format("\"{}\"", text());
  if (is_boolean()) found = fmt::to_string(boolean());
  if (const auto* value = std::get_if<double>(&scalar_)) found = fmt::to_string(*value);
  if (const auto* value = std::get_if<std::int64_t>(&scalar_)) found = fmt::to_string(*value);
  fail(fmt::format("{} must be {}, not {}", subject.empty() ? key_ : subject, expected, found));
}

std::string Node::text() const {
  if (!is_text()) fail_expecting("text in quotes");
  return std::get<std::string>(scalar_);
}

bool Node::boolean() const {
  if (!is_boolean()) fail_expecting("true or false");
  return std::get<bool>(scalar_);
}

double Node::number() const {
  if (is_integer()) return static_cast<double>(std::get<std::int64_t>(scalar_));
  if (!is_number() || !std::isfinite(std::get<double>(scalar_))) fail_expecting("a finite number");
  return std::get<double>(scalar_);
}

double Node::limit() const {
  const double* real = std::get_if<double>(&scalar_);
  return real != nullptr && std::isinf(*real) ? *real : number();
}

std::int64_t Node::signed_integer(std::int64_t minimum, std::int64_t maximum) const {
  std::optional<std::int64_t> value;
  if (is_integer()) value = std::get<std::int64_t>(scalar_);
  // Such as 1e4.
  if (const auto* real = std::get_if<double>(&scalar_);
      real != nullptr && std::abs(*real) < 0x1p53 && *real == std::floor(*real)) {
    value = static_cast<std::int64_t>(*real);
  }
  if (value && *value >= minimum && *value <= maximum) return *value;
  fail_expecting(fmt::format("a whole number from {} to {}", minimum, maximum));
}

std::uint64_t Node::integer(std::uint64_t minimum, std::uint64_t maximum) const {
  return signed_integer(static_cast<std::int64_t>(minimum),
                        static_cast<std::int64_t>(std::min<std::uint64_t>(maximum, INT64_MAX)));
}

std::size_t Node::choice(const Names& names) const {
  const auto found = std::ranges::find(names, text());
  if (found == names.end()) {
    fail(fmt::format("{} cannot be \"{}\"; {}", key_, text(), base::suggest(text(), names)));
  }
  return static_cast<std::size_t>(found - names.begin());
}

host::Literal Node::literal() const {
  using Kind = host::Literal::Kind;
  if (is_text()) return {Kind::text, text()};
  if (is_boolean()) return {Kind::boolean, fmt::to_string(boolean())};
  if (is_integer()) return {Kind::integer, fmt::to_string(std::get<std::int64_t>(scalar_))};
  if (is_number()) return host::Literal::real(std::get<double>(scalar_));
  if (shape_ == Shape::scalar) fail_expecting("a number, text, a list or a table");
  host::Literal whole{is_list() ? Kind::list : Kind::table};
  for (const Node& child : children_)
    whole.items.emplace_back(child.literal()).key = is_table() ? child.key_ : "";
  return whole;
}

std::vector<const Node*> Node::items() const {
  if (!is_list()) return {this};
  std::vector<const Node*> all;
  for (const Node& item : children_) all.push_back(&item);
  return all;
}

const std::vector<Node>& Node::members() const {
  if (!is_table()) fail_expecting("a table");
  return children_;
}

std::vector<const Node*> Node::members_as_written() const {
  std::vector<const Node*> all;
  for (const Node& member : members()) all.push_back(&member);
  std::ranges::stable_sort(all, {},
                           [](const Node* one) { return std::pair(one->line_, one->column_); });
  return all;
}

void Node::allow_only(const Names& keys) const {
  for (const Node& member : members()) {
    if (std::ranges::find(keys, member.key_) != keys.end()) continue;
    member.fail(fmt::format("{} has no key \"{}\"; {}", key_.empty() ? "a suite" : "[" + key_ + "]",
                            member.key_, base::suggest(member.key_, keys)));
  }
}

const Node* Node::find(const std::string& key) const {
  const auto found = std::ranges::find(members(), key, &Node::key_);
  return found == children_.end() ? nullptr : &*found;
}

void Node::set(const Node& value, const std::string& inner) {
  Node member = value;
  if (!inner.empty()) {
    if (const Node* table = find(inner)) {
      member = *table;
    } else {
      member.key_ = inner;
      member.shape_ = Shape::table;
      member.scalar_ = {};
    }
    member.set(value);
  }
  erase(member.key_);
  children_.push_back(std::move(member));
}

void Node::erase(const std::string& key) {
  if (find(key) != nullptr)
    std::erase_if(children_, [&](const Node& old) { return old.key_ == key; });
}

Node Node::blank() const {
  Node other;
  other.key_ = key_;
  other.place_ = place_;
  other.line_ = line_;
  other.column_ = column_;
  return other;
}

Node Node::with_text(std::string text) const {
  Node other = blank();
  other.scalar_ = std::move(text);
  return other;
}

Node Node::with_number(double number) const {
  Node other = blank();
  other.scalar_ = number;
  return other;
}

Node Node::with_items(std::vector<Node> items) const {
  Node other = blank();
  other.shape_ = Shape::list;
  other.children_ = std::move(items);
  return other;
}

Node Node::with_key(const std::string& key) const {
  Node other = *this;
  other.key_ = key;
  return other;
}

Node Node::with_each(const std::function<Node(const Node&)>& change) const {
  Node other = *this;
  for (Node& child : other.children_) child = change(child);
  return other;
}

const Node& Node::require(const std::string& key, const std::string& example) const {
  const Node* found = find(key);
  if (found == nullptr)
    fail(fmt::format("[{}] needs {}, such as {} = {}", key_, key, key, example));
  return *found;
}

std::optional<std::string> Node::text(const std::string& key) const {
  const Node* found = find(key);
  return found != nullptr ? std::optional(found->text()) : std::nullopt;
}

std::optional<bool> Node::boolean(const std::string& key) const {
  const Node* found = find(key);
  return found != nullptr ? std::optional(found->boolean()) : std::nullopt;
}

std::optional<double> Node::number(const std::string& key) const {
  const Node* found = find(key);
  return found != nullptr ? std::optional(found->number()) : std::nullopt;
}

std::optional<std::uint64_t> Node::integer(const std::string& key, std::uint64_t minimum,
                                           std::uint64_t maximum) const {
  const Node* found = find(key);
  return found != nullptr ? std::optional(found->integer(minimum, maximum)) : std::nullopt;
}

std::vector<const Node*> Node::items(const std::string& key) const {
  const Node* found = find(key);
  return found != nullptr ? found->items() : std::vector<const Node*>();
}

}  // namespace kafbench::settings
