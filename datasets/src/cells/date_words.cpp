#include "date_words.hpp"

#include <algorithm>
#include <array>
#include <base/names.hpp>
#include <cctype>

namespace kafbench::datasets {
namespace {

// Where one starts with another, the longer comes first.
constexpr auto translations = std::to_array<std::pair<std::string_view, std::string_view>>({
    // Before and after noon.
    {"a.m.", " am "},
    {"p.m.", " pm "},
    {"a. m.", " am "},
    {"p. m.", " pm "},
    {"a.\u00A0m.", " am "},
    {"p.\u00A0m.", " pm "},
    {"a.m", " am "},
    {"p.m", " pm "},
    {"上午", " am "},
    {"下午", " pm "},
    {"午前", " am "},
    {"午後", " pm "},
    {"오전", " am "},
    {"오후", " pm "},
    {"π.μ.", " am "},
    {"μ.μ.", " pm "},
    {"πμ", " am "},
    {"μμ", " pm "},
    {"ص", " am "},
    {"م", " pm "},
    // Days of the week.
    {"星期一", " "},
    {"星期二", " "},
    {"星期三", " "},
    {"星期四", " "},
    {"星期五", " "},
    {"星期六", " "},
    {"星期日", " "},
    {"曜日", " "},
    {"요일", " "},
    {"火", " "},
    {"水", " "},
    {"木", " "},
    {"金", " "},
    {"土", " "},
    {"화", " "},
    {"수", " "},
    {"목", " "},
    {"금", " "},
    {"토", " "},
    // The names of the parts.
    {"年", " "},
    {"月", " "},
    {"日", " "},
    {"号", " "},
    {"년", " "},
    {"월", " "},
    {"일", " "},
    {"г.", " "},
    {"時", ":"},
    {"时", ":"},
    {"点", ":"},
    {"시", ":"},
    {"分", ":"},
    {"분", ":"},
    {"秒", " "},
    {"초", " "},
    {"à", " "},
    // Marks.
    {"\u00A0", " "},
    {"\u202F", " "},
    {"\u2009", " "},
    {"\u3000", " "},
    {"\u200E", ""},
    {"−", "-"},
    {"–", "-"},
    {"‐", "-"},
    {"：", ":"},
    {"／", "/"},
    {"（", "("},
    {"）", ")"},
});

// Nearly all end in the T of "time", as CET and AEDT do. Capitals tell those from words.
bool names_a_zone(std::string_view word) {
  constexpr std::array<std::string_view, 18> usual{"gmt", "cet", "cest", "bst", "est", "edt",
                                                   "cst", "cdt", "mst",  "mdt", "pst", "pdt",
                                                   "jst", "mez", "mesz", "msk", "wib", "wita"};
  if (word.size() < 2 || word.size() > 4) return false;
  const bool is_capitals = std::ranges::all_of(word, [](char c) { return c <= 'Z'; });
  return std::ranges::count(usual, base::lower_case(word)) > 0 ||
         (is_capitals && word.ends_with('T') && word != "AT" && word != "OCT" && word != "SEPT");
}

// Java ends a time with such as [Europe/Paris], after the offset that says the same.
std::string_view without_region(std::string_view text) {
  const std::size_t open = text.rfind('[');
  const bool has_region =
      open != std::string_view::npos && text.ends_with(']') &&
      (text.find('/', open) != std::string_view::npos || text.ends_with("[UTC]"));
  return has_region ? text.substr(0, open) : text;
}

bool is_ascii_letter(unsigned char c) { return c < 128 && std::isalpha(c) != 0; }

}  // namespace

std::optional<std::string> in_plain_words(std::string_view text) {
  text = without_region(text);
  const std::string lower = base::lower_case(text);
  std::string plain;
  for (std::size_t at = 0; at < text.size();) {
    const auto byte = static_cast<unsigned char>(lower[at]);
    if (byte < 128 && !is_ascii_letter(byte)) {
      plain += lower[at++];
      continue;
    }
    const std::string_view rest = std::string_view(lower).substr(at);
    const auto* found = byte < 128 && byte != 'a' && byte != 'p'
                            ? translations.end()
                            : std::ranges::find_if(translations, [&](const auto& pair) {
                                return rest.starts_with(pair.first);
                              });
    if (found != translations.end()) {
      plain += found->second;
      at += found->first.size();
      continue;
    }
    if (byte >= 128) return std::nullopt;
    const std::size_t size = std::ranges::find_if_not(rest, is_ascii_letter) - rest.begin();
    plain += names_a_zone(text.substr(at, size)) ? "zone" : rest.substr(0, size);
    at += size;
  }
  return plain;
}

}  // namespace kafbench::datasets
