// A plugin's citation is one line of text. If it reads `A. Name and B. Name, "Title", Venue 12(3),
// 2001`, it gets its fields; any other becomes a note, whole.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "latex.hpp"

namespace kafbench::reports {
namespace {

using Fields = std::vector<std::pair<std::string, std::string>>;

constexpr std::string_view numerals = "0123456789";

// Empty unless it is plainly a list of names.
std::string bibtex_authors(std::string names) {
  if (names.find_first_of("0123456789()\"") != std::string::npos || names.ends_with(',')) return "";
  for (const std::string_view comma : {", and ", ", "}) {
    for (auto at = names.find(comma); at != std::string::npos; at = names.find(comma))
      names.replace(at, comma.size(), " and ");
  }
  return latex_text(names);
}

// Adds the fields of "Journal 12(3)", or else takes it for proceedings. Returns the entry's type.
const char* add_venue(const std::string& venue, Fields& fields) {
  const std::size_t open = venue.rfind('(');
  const std::size_t space = venue.rfind(' ', open);
  if (!venue.ends_with(')') || open == std::string::npos || space == std::string::npos ||
      venue.find_first_not_of(numerals, space + 1) != open || open == space + 1) {
    fields.emplace_back("booktitle", latex_text(venue));
    return "inproceedings";
  }
  fields.emplace_back("journal", latex_text(venue.substr(0, space)));
  fields.emplace_back("volume", venue.substr(space + 1, open - space - 1));
  fields.emplace_back("number", latex_text(venue.substr(open + 1, venue.size() - open - 2)));
  return "article";
}

// Returns the entry's type, or null if the text has another form.
const char* parse_citation(const std::string& text, Fields& fields) {
  const std::size_t open = text.find(", \"");
  const std::size_t close = text.find("\", ", open);
  const std::size_t last = text.rfind(", ");
  if (std::ranges::count(text, '"') != 2 || close == std::string::npos || close < open + 3 ||
      last <= close + 1)
    return nullptr;
  const std::string year = text.substr(last + 2);
  // Words before a colon say what the source is for.
  const std::size_t colon = text.rfind(": ", open);
  const std::size_t start = colon == std::string::npos ? 0 : colon + 2;
  const std::string authors = bibtex_authors(text.substr(start, open - start));
  if (authors.empty() || year.size() != 4 || year.find_first_not_of(numerals) != std::string::npos)
    return nullptr;
  fields = {{"author", authors},
            {"title", "{" + latex_text(text.substr(open + 3, close - open - 3)) + "}"},
            {"year", year}};
  return add_venue(text.substr(close + 3, last - close - 3), fields);
}

}  // namespace

std::string bibtex_key(const Credit& credit) {
  std::string key = "kafbench:" + credit.key;
  std::replace_if(
      key.begin() + 9, key.end(),
      [](unsigned char c) { return std::isalnum(c) == 0 && c != '.' && c != '_'; }, '-');
  return key;
}

std::string bibtex_entry(const Credit& credit) {
  Fields fields;
  const char* type = parse_citation(credit.citation, fields);
  if (type == nullptr)
    fields = {{"key", latex_text(credit.subject)}, {"note", latex_text(credit.citation)}};
  std::string text = fmt::format("@{}{{{},\n", type != nullptr ? type : "misc", bibtex_key(credit));
  for (const auto& [name, value] : fields) text += fmt::format("  {} = {{{}}},\n", name, value);
  return text + "}\n\n";
}

}  // namespace kafbench::reports
