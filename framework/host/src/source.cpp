#include <fmt/format.h>

#include <array>
#include <host/source.hpp>

namespace kafbench::host {
namespace {

std::string in_quotes(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    const bool is_control = (c >= 0 && c < ' ') || c == '\x7F';
    quoted += is_control ? fmt::format("\\u{:04X}", static_cast<int>(c)) : std::string(1, c);
  }
  return quoted + '"';
}

}  // namespace

const char* to_string(Language language) {
  constexpr std::array names{"native", "python", "matlab"};
  return names.at(static_cast<std::size_t>(language));
}

std::string Literal::toml() const {
  if (kind == Kind::text) return in_quotes(text);
  if (kind != Kind::list && kind != Kind::table) return text;
  std::vector<std::string> parts;
  for (const Literal& item : items)
    parts.push_back(kind == Kind::list ? item.toml() : in_quotes(item.key) + " = " + item.toml());
  const std::string all = fmt::to_string(fmt::join(parts, ", "));
  return kind == Kind::list ? '[' + all + ']' : '{' + all + '}';
}

Language language_of(std::string_view name) {
  if (name.ends_with(".m")) return Language::matlab;
  if (name.ends_with(".so")) return Language::native;
  return name.ends_with(".py") || name.find(':') != std::string_view::npos ? Language::python
                                                                           : Language::native;
}

}  // namespace kafbench::host
