#include <algorithm>
#include <array>
#include <base/names.hpp>
#include <results/fields.hpp>
#include <results/privacy.hpp>

namespace kafbench::results {
namespace {

constexpr std::string_view separators = "/\\";

// A folder's last name may well be its owner's, so only a name with an extension is kept.
std::string last_name(std::string_view path) {
  const std::string_view name = path.substr(path.find_last_of(separators) + 1);
  const bool is_home = std::ranges::count(path, '/') == 2 &&
                       (path.starts_with("/home/") || path.starts_with("/Users/"));
  return !is_home && name.find('.', 1) < name.size() - 1 ? std::string(name) : "…";
}

bool starts_as_path(std::string_view text) {
  for (const char* start : {"~/", "../", "..\\", "$HOME/", "file:/"}) {
    if (text.starts_with(start)) return true;
  }
  if (text.size() > 2 && text.substr(1, 2) == ":\\") return true;
  const std::size_t second = text.find_first_of("/ \t\n\"'", 1);
  return text.starts_with('/') && second > 1 && second < text.size() && text[second] == '/';
}

// A quoted path ends with its quote. Any other goes on over a space only if the next word has a
// separator too, as in /home/Ann Lee/data.csv.
std::size_t path_length(std::string_view text, char before) {
  if (before == '"' || before == '\'') {
    const std::size_t quote = text.find_first_of(std::string{before, '\n'});
    if (quote < text.size() && text[quote] == before) return quote;
  }
  const auto word_end = [&](std::size_t from) {
    return std::min(text.find_first_of(" \t\n\"'),;", from), text.size());
  };
  std::size_t end = word_end(0);
  while (text.substr(end).starts_with(' ') && !text.substr(end).starts_with(" (") &&
         !starts_as_path(text.substr(end + 1))) {
    const std::string_view next = text.substr(end + 1, word_end(end + 1) - end - 1);
    if (next.find_first_of(separators) == std::string::npos || next.find("://") < next.size())
      break;
    end += 1 + next.size();
  }
  return end;
}

// A suite may name further files, such as a list of numbers. They are the texts in quotes that end
// as a data file's name does.
std::vector<std::string> data_files_in(std::string_view suite) {
  constexpr std::array endings{".csv", ".tsv",  ".txt", ".dat",  ".mat",  ".npy",
                               ".npz", ".xlsx", ".wav", ".flac", ".aiff", ".ogg"};
  std::vector<std::string> files;
  for (std::size_t end = 1; end < suite.size(); ++end) {
    if (suite[end] != '"' && suite[end] != '\'') continue;
    const std::size_t start = suite.find_last_of(std::string{suite[end], '\n'}, end - 1);
    if (start == std::string_view::npos || suite[start] == '\n') continue;
    const std::string_view text = suite.substr(start + 1, end - start - 1);
    const std::string lower = base::lower_case(text);
    // A description may end with a file's name too.
    const bool is_one_path = text.find(' ') > text.find_first_of(separators) ||
                             base::trim(suite.substr(0, start)).ends_with("file =");
    if (is_one_path && text.find("://") == std::string_view::npos &&
        std::ranges::any_of(endings, [&](const char* ending) { return lower.ends_with(ending); }))
      files.emplace_back(text);
  }
  return files;
}

class Scrubber {
 public:
  explicit Scrubber(const Results& results) {
    for (const Dataset& dataset : results.datasets) {
      for (const auto& named : dataset.origin.keys) {
        if (Origin::is_path(named.first)) files_.push_back(dataset.origin.text(named.first));
      }
    }
    for (const Execution& execution : results.executions)
      std::ranges::copy(data_files_in(execution.suite_text), std::back_inserter(files_));
    std::erase_if(files_, [](const std::string& path) {
      return path.find_first_of(separators) == std::string::npos;
    });
    std::ranges::sort(files_, std::greater(), &std::string::size);
  }

  void operator()(std::string_view /*key*/, auto&& member) { scrub(member); }

 private:
  void scrub(std::string& text) {
    for (const std::string& file : files_) {
      const std::string name = file.substr(file.find_last_of(separators) + 1);
      for (auto at = text.find(file); at != std::string::npos; at = text.find(file, at + 1))
        text.replace(at, file.size(), name);
    }
    constexpr std::string_view openers = " \t\n\"'=([{,;:#`";
    for (std::size_t at = 0; at < text.size(); ++at) {
      const char before = at == 0 ? ' ' : text[at - 1];
      const std::string_view rest = std::string_view(text).substr(at);
      if (openers.find(before) == std::string::npos || !starts_as_path(rest)) continue;
      const std::size_t length = path_length(rest, before);
      text.replace(at, length, last_name(rest.substr(0, length)));
    }
  }

  void scrub(Value& value) {
    if (auto* text = std::get_if<std::string>(&value)) scrub(*text);
  }

  // Interpreted code may take a path as a parameter.
  void scrub(NamedValues& values) {
    NamedValues::Map all = values.all();
    scrub(all);
    if (all != values.all()) values = NamedValues(all);
  }

  template <class T>
  void scrub(Later<T>& field) {
    scrub(field.member);
  }

  template <class T>
  void scrub(std::optional<T>& value) {
    if (value) scrub(*value);
  }

  template <class T>
  void scrub(std::vector<T>& items) {
    for (T& item : items) scrub(item);
  }

  template <class T>
  void scrub(std::map<std::string, T>& items) {
    for (auto& item : items) scrub(item.second);
  }

  template <class T>
  void scrub(T& value) {
    if constexpr (std::is_class_v<T>) fields(*this, value);
  }

  std::vector<std::string> files_;  // longest first
};

}  // namespace

void remove_local_paths(Results& results) {
  Scrubber scrubber(results);
  scrubber("title", results.title);
  scrubber("description", results.description);
  scrubber("executions", results.executions);
  scrubber("datasets", results.datasets);
}

}  // namespace kafbench::results
