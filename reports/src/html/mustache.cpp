#include "mustache.hpp"

#include <fmt/format.h>

#include <base/replaced.hpp>
#include <vector>

namespace kafbench::reports {
namespace {

struct TemplatePart {
  /// The mark that follows the tag's braces, or one of these two.
  static constexpr char literal = 't';
  static constexpr char escaped = 'e';

  char kind = literal;
  std::string_view text;  // or the tag's name
  std::vector<TemplatePart> inside;
};

// Takes the text before the next tag, and that tag, from `rest`.
std::pair<std::string_view, TemplatePart> take_tag(std::string_view& rest) {
  const std::size_t start = rest.find("{{");
  if (start == std::string_view::npos) return {std::exchange(rest, ""), {}};
  const std::string_view before = rest.substr(0, start);
  const std::string_view ending = rest.substr(start).starts_with("{{{") ? "}}}" : "}}";
  const std::size_t end = rest.find(ending, start);
  if (end == std::string_view::npos) throw std::logic_error("a template has a tag with no end");
  TemplatePart tag{TemplatePart::escaped, rest.substr(start + 2, end - start - 2)};
  if (tag.text.find_first_of("{#^/>") == 0) tag = {tag.text[0], tag.text.substr(1)};
  rest.remove_prefix(end + ending.size());
  return {before, tag};
}

// Up to the end of `section`, or of the text if that is empty.
std::vector<TemplatePart> parse_template(std::string_view& rest, std::string_view section) {
  std::vector<TemplatePart> parts;
  while (!rest.empty()) {
    auto [before, tag] = take_tag(rest);
    parts.push_back({.text = before});
    if (tag.kind == '/' && tag.text == section) return parts;
    if (tag.kind == '/')
      throw std::logic_error(fmt::format("a template ends \"{}\" out of turn", tag.text));
    if (tag.kind == '#' || tag.kind == '^') tag.inside = parse_template(rest, tag.text);
    parts.push_back(std::move(tag));
  }
  if (!section.empty())
    throw std::logic_error(fmt::format("a template never ends \"{}\"", section));
  return parts;
}

std::string escaped_for_html(std::string text) {
  for (const auto& [mark, entity] :
       {std::pair("&", "&amp;"), {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&apos;"}})
    text = base::replaced(text, mark, entity);
  return text;
}

class TemplateFiller {
 public:
  using Value = nlohmann::json;

  explicit TemplateFiller(const Partials& partials) {
    for (auto [name, text] : partials) partials_[name] = parse_template(text, "");
  }

  void fill(const std::vector<TemplatePart>& parts, const Value& scope, std::string& page) {
    scopes_.push_back(&scope);
    for (const TemplatePart& part : parts) fill(part, page);
    scopes_.pop_back();
  }

 private:
  void fill(const TemplatePart& part, std::string& page) {
    if (part.kind == TemplatePart::literal) {
      page += part.text;
    } else if (part.kind == '>') {
      fill(partials_.at(part.text), *scopes_.back(), page);
    } else if (part.kind == '^') {
      if (is_false(find(part.text))) fill(part.inside, *scopes_.back(), page);
    } else if (part.kind == '#') {
      fill_section(part, find(part.text), page);
    } else {
      const std::string text = text_of(find(part.text));
      page += part.kind == TemplatePart::escaped ? escaped_for_html(text) : text;
    }
  }

  void fill_section(const TemplatePart& section, const Value& value, std::string& page) {
    if (value.is_array()) {
      for (const Value& item : value) fill(section.inside, item, page);
    } else if (!is_false(value)) {
      fill(section.inside, value, page);
    }
  }

  [[nodiscard]] const Value& find(std::string_view name) const {
    if (name == ".") return *scopes_.back();
    for (std::size_t depth = scopes_.size(); depth-- > 0;) {
      if (const auto found = scopes_[depth]->find(name); found != scopes_[depth]->end())
        return *found;
    }
    return missing_;
  }

  static bool is_false(const Value& value) {
    if (value.is_string()) return value.get_ref<const std::string&>().empty();
    return value.is_boolean() ? !value.get<bool>()
                              : value.is_null() || (value.is_array() && value.empty());
  }

  static std::string text_of(const Value& value) {
    if (value.is_string()) return value.get<std::string>();
    return value.is_number() ? value.dump() : "";
  }

  std::map<std::string_view, std::vector<TemplatePart>> partials_;
  std::vector<const Value*> scopes_;
  Value missing_;
};

}  // namespace

std::string render_mustache(std::string_view text, const nlohmann::json& values,
                            const Partials& partials) {
  std::string page;
  TemplateFiller(partials).fill(parse_template(text, ""), values, page);
  return page;
}

}  // namespace kafbench::reports
