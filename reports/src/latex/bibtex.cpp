// A plugin's citation is one line of text. If it reads `A. Name and B. Name, "Title", Venue 12(3),
// 2001`, it gets its fields; any other becomes a note, whole.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <sstream>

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

bool has_any(const std::string& text, std::initializer_list<const char*> words) {
  return std::ranges::any_of(
      words, [&](const char* word) { return text.find(word) != std::string::npos; });
}

// Such as ICASSP or NeurIPS, but not a publisher.
bool has_acronym(const std::string& name) {
  std::istringstream words(name);
  for (std::string word; words >> word;) {
    if (std::ranges::count_if(word, [](char c) { return c >= 'A' && c <= 'Z'; }) >= 3 &&
        !has_any(word, {"IEEE", "IET", "ACM", "SIAM", "PL"}))
      return true;
  }
  return false;
}

// Takes "vol. 12", "no. 3" and "pp. 1-9" from the end of a venue, and "12" or "12(3)" from its
// name.
std::string take_numbers(std::string venue, std::map<std::string, std::string>& numbers) {
  for (auto comma = venue.rfind(", "); comma != std::string::npos; comma = venue.rfind(", ")) {
    const std::string part = venue.substr(comma + 2);
    const std::size_t start = part.find_first_of(numerals);
    const std::string word = part.substr(0, start);
    static const std::map<std::string, std::string> fields{{"vol. ", "volume"},
                                                           {"no. ", "number"},
                                                           {"pp. ", "pages"},
                                                           {"p. ", "pages"},
                                                           {"", "pages"}};
    if (start == std::string::npos || !fields.contains(word)) break;
    if (word.empty() && !has_any(part, {"-", "–"})) {
      venue.erase(comma, 1);
      break;
    }
    numbers[fields.at(word)] = part.substr(start);
    venue.erase(comma);
  }
  const std::size_t open = venue.ends_with(')') ? venue.rfind('(') : venue.size();
  const std::size_t space = venue.rfind(' ', open);
  if (open == std::string::npos || space == std::string::npos || open <= space + 1 ||
      std::min(venue.find_first_not_of(numerals, space + 1), venue.size()) != open)
    return venue;
  numbers["volume"] = venue.substr(space + 1, open - space - 1);
  if (open < venue.size()) numbers["number"] = venue.substr(open + 1, venue.size() - open - 2);
  return venue.substr(0, space);
}

// Returns the entry's type. A venue is a journal unless its name says otherwise.
const char* add_venue(const std::string& venue, Fields& fields) {
  if (has_any(venue, {"arXiv", "thesis", "Report", "Press", "http"})) {
    fields.emplace_back("howpublished", latex_text(venue));
    return "misc";
  }
  std::map<std::string, std::string> numbers;
  const std::string name = take_numbers(venue, numbers);
  const bool is_journal = numbers.contains("number") ||
                          has_any(name, {"J.", "Journal", "Trans", "Lett", "Magazine"}) ||
                          !(has_any(name, {"Conf", "Workshop", "Symp", "Convention", "Congress",
                                           "Proc.", "Proceedings", "Advances in Neural"}) ||
                            has_acronym(name));
  fields.emplace_back(is_journal ? "journal" : "booktitle", latex_text(name));
  for (const auto& [field, number] : numbers) fields.emplace_back(field, latex_text(number));
  return is_journal ? "article" : "inproceedings";
}

// Where ", 2001" starts, if the text ends there or goes on to something else.
std::size_t find_year(const std::string& text, std::size_t from) {
  for (auto at = text.find(", ", from); at != std::string::npos; at = text.find(", ", at + 1)) {
    const std::size_t end = std::min(text.find_first_not_of(numerals, at + 2), text.size());
    if (end == at + 6 &&
        (end == text.size() || text[end] == '.' || text[end] == ';' || text[end] == ' '))
      return at;
  }
  return std::string::npos;
}

// Returns the entry's type, or null if the text has another form.
const char* parse_citation(std::string text, Fields& fields) {
  // The IEEE's style has the comma inside the quotes.
  if (const std::size_t inner = text.find(",\" "); inner != std::string::npos)
    std::swap(text[inner], text[inner + 1]);
  const std::size_t open = text.find(", \"");
  const std::size_t close = text.find("\", ", open);
  if (close == std::string::npos || close < open + 3) return nullptr;
  const std::size_t last = find_year(text, close + 3);
  // Words before a colon say what the source is for.
  const std::size_t colon = text.rfind(": ", open);
  const std::size_t start = colon == std::string::npos ? 0 : colon + 2;
  const std::string authors = bibtex_authors(text.substr(start, open - start));
  if (authors.empty() || last == std::string::npos || text.find('"', close + 1) < last)
    return nullptr;
  fields = {{"author", authors},
            {"title", "{" + latex_text(text.substr(open + 3, close - open - 3)) + "}"},
            {"year", text.substr(last + 2, 4)}};
  if (const std::size_t more = text.find_first_not_of(".; ", last + 6); more != std::string::npos)
    fields.emplace_back("note", latex_text(text.substr(more)));
  return add_venue(text.substr(close + 3, last - close - 3), fields);
}

}  // namespace

std::string bibtex_key(const Credit& credit, const std::string& prefix) {
  std::string key = "kafbench:" + prefix + credit.key;
  std::replace_if(
      key.begin() + 9, key.end(),
      [](unsigned char c) { return std::isalnum(c) == 0 && c != '.' && c != '_'; }, '-');
  return key;
}

std::string bibtex_entry(const Credit& credit, const std::string& key) {
  Fields fields;
  const char* type = parse_citation(credit.citation, fields);
  if (type == nullptr)
    fields = {{"key", latex_text(credit.subject)}, {"note", latex_text(credit.citation)}};
  std::string text = fmt::format("@{}{{{},\n", type != nullptr ? type : "misc", key);
  for (const auto& [name, value] : fields) text += fmt::format("  {} = {{{}}},\n", name, value);
  return text + "}\n\n";
}

}  // namespace kafbench::reports
