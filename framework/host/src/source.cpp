#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>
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

double Literal::number() const { return is_number() ? std::strtod(text.c_str(), nullptr) : NAN; }

Literal Literal::real(double number) {
  std::string text = fmt::to_string(number);
  if (text.find_first_not_of("-0123456789") == std::string::npos) text += ".0";
  return {Kind::real, text};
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

std::string Source::member() const {
  const bool has_member = language == Language::python && !name.ends_with(".py");
  const std::size_t colon = has_member ? name.rfind(':') : std::string::npos;
  return colon == std::string::npos ? "" : name.substr(colon + 1);
}

std::filesystem::path Source::file() const {
  namespace fs = std::filesystem;
  const std::string where = name.substr(0, member().empty() ? name.size() : name.rfind(':'));
  const fs::path whole = fs::absolute(fs::path(folder.empty() ? "." : folder) / where);
  std::error_code ignored;
  if (member().empty() && fs::is_directory(whole, ignored)) return fs::canonical(whole);
  if (language == Language::python && !where.ends_with(".py")) return {};
  // A link keeps its own name, which in MATLAB is that of the class.
  return fs::weakly_canonical(whole.parent_path()) / whole.filename();
}

std::string Source::short_name() const {
  const std::string last = name.substr(name.rfind('/') + 1);
  return last.find_first_not_of('.') == std::string::npos ? file().filename().string() : last;
}

Language language_of(std::string_view name) {
  if (name.ends_with(".m")) return Language::matlab;
  if (name.ends_with(".so")) return Language::native;
  return name.ends_with(".py") || name.find(':') != std::string_view::npos ? Language::python
                                                                           : Language::native;
}

}  // namespace kafbench::host
