#include "reachable_files.hpp"

#include <algorithm>
#include <fstream>
#include <map>
#include <set>
#include <sstream>

namespace kafbench::host {
namespace {

using Words = std::set<std::string>;

struct Code {
  Words words;
  Words quoted;  // those that may be in a string
};

bool is_word_character(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
}

// A quote may also be a transpose, so what follows one is never taken for a comment.
void read_line(std::string_view line, Code& code) {
  bool may_be_quoted = false;
  for (std::size_t at = 0; at < line.size();) {
    if (!is_word_character(line[at])) {
      if (!may_be_quoted && (line[at] == '%' || line[at] == '#')) return;
      may_be_quoted = may_be_quoted || line[at] == '\'' || line[at] == '"';
      at += line[at] == '%' ? 2 : 1;  // as in 'kernel_%s'
      continue;
    }
    const std::size_t start = at;
    while (at < line.size() && is_word_character(line[at])) ++at;
    code.words.emplace(line.substr(start, at - start));
    if (may_be_quoted) code.quoted.emplace(line.substr(start, at - start));
  }
}

Code read_code(std::istream&& text) {
  Code code;
  for (std::string line; std::getline(text, line);) read_line(line, code);
  return code;
}

void add_texts(const Literal& value, Code& code) {
  if (value.kind == Literal::Kind::text) read_line('"' + value.text, code);
  for (const Literal& item : value.items) add_texts(item, code);
}

// Files by the word that names them. All of a class's folder goes by the class's name.
using Index = std::multimap<std::string, std::filesystem::path>;

void add_to_index(const std::filesystem::path& folder, const std::string& owner, Index& index) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename();
    if (entry.is_regular_file(ignored)) {
      const std::string word(name.begin(), std::ranges::find_if_not(name, is_word_character));
      index.emplace(owner.empty() ? word : owner, entry.path());
    } else if (name == "private" || name.starts_with('+')) {
      add_to_index(entry.path(), owner, index);
    } else if (name.starts_with('@')) {
      add_to_index(entry.path(), name.substr(1), index);
    }
  }
}

bool is_function(const std::filesystem::path& file) {
  return file.extension() == ".m" || file.extension() == ".oct" || file.extension() == ".mex";
}

// Any other file is data, which is named with its extension unless that is .mat.
bool is_named(const std::string& word, const std::filesystem::path& file, const Code& code) {
  if (is_function(file)) return code.words.contains(word);
  const std::string extension = file.extension();
  if (extension == ".mat" && code.words.contains("load")) return code.words.contains(word);
  return code.quoted.contains(word) && !extension.empty() &&
         code.quoted.contains(extension.substr(1));
}

bool may_be_built(const std::string& word, const Code& code) {
  return std::ranges::any_of(code.quoted, [&](const std::string& part) {
    return part.size() >= 3 && (word.starts_with(part) || word.ends_with(part));
  });
}

}  // namespace

Paths reachable_files(const Source& source, const Paths& folders) {
  Index index;
  for (const std::filesystem::path& folder : folders) add_to_index(folder, "", index);

  Paths waiting;
  if (!is_directory(source.file())) waiting.push_back(source.file());
  std::set<std::filesystem::path> found(waiting.begin(), waiting.end());
  const auto follow = [&](const Code& code, bool builds_names) {
    for (const auto& [word, file] : index) {
      const bool is_used = is_named(word, file, code) ||
                           (builds_names && is_function(file) && may_be_built(word, code));
      if (is_used && found.insert(file).second && file.extension() == ".m") waiting.push_back(file);
    }
  };
  Code given = read_code(std::istringstream(source.call));
  for (const Mention& mention : source.mentions) {
    for (const Literal& value : mention.values) add_texts(value, given);
  }
  follow(given, false);
  while (!waiting.empty()) {
    Code code = read_code(std::ifstream(waiting.back()));
    waiting.pop_back();
    const bool builds_names = code.words.contains("feval") || code.words.contains("str2func") ||
                              code.words.contains("eval");
    if (builds_names) code.quoted.insert(given.quoted.begin(), given.quoted.end());
    follow(code, builds_names);
  }
  return {found.begin(), found.end()};
}

bool has_persistent_variables(const std::filesystem::path& file) {
  return file.extension() == ".m" && read_code(std::ifstream(file)).words.contains("persistent");
}

}  // namespace kafbench::host
