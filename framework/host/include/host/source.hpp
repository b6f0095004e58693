// Where a plugin's code is, and for interpreted code, how it is to be used.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace kafbench::host {

enum class Language { native, python, matlab };

/// As suites and results write it.
const char* to_string(Language language);

/// A value from a suite, on its way to a constructor that may take anything.
struct Literal {
  enum class Kind { boolean, integer, real, text, list, table };

  Kind kind = Kind::text;
  std::string text;  ///< of anything but a list or a table
  std::string key;   ///< of a table's item
  std::vector<Literal> items;

  [[nodiscard]] bool is_number() const { return kind == Kind::integer || kind == Kind::real; }
  /// On one line.
  [[nodiscard]] std::string toml() const;

  void serialize(auto& archive) { archive(kind, text, key, items); }
};

/// What a suite or a command line says of one parameter. Interpreted code declares no types, so
/// these stand in for them: a range from 10 to 200 is of whole numbers, and one from 10.0 is not.
struct Mention {
  std::string name;
  std::vector<Literal> values;
  bool is_range = false;  ///< the values are its ends

  void serialize(auto& archive) { archive(name, values, is_range); }
};

/// What rehearsals of interpreted code have shown.
struct Findings {
  bool has_atoms = false;
  bool has_variance = false;
  /// A second object did not repeat the first, so each trial needs a new interpreter.
  bool leaves_traces = false;
  std::vector<std::string> files;

  void serialize(auto& archive) { archive(has_atoms, has_variance, leaves_traces, files); }
};

struct Source {
  Language language = Language::native;
  /// A library's path; or as the user writes it, such as "kmc.py:Kmc" or "lib/klms.m".
  std::string name;

  // The rest is for interpreted code.
  std::string folder;       ///< from which `name` is found
  std::string interpreter;  ///< empty for the usual one
  std::vector<Mention> mentions;
  bool mentions_are_defaults = false;
  bool keeps_folder_in_id = false;  ///< since another file has the same name
  Findings findings;

  void serialize(auto& archive) {
    archive(language, name, folder, interpreter, mentions, mentions_are_defaults,
            keeps_folder_in_id, findings);
  }
};

/// The programs that the user has chosen. Each is empty for the usual one.
struct Interpreters {
  std::string python;
  std::string octave;

  [[nodiscard]] const std::string& of(Language language) const {
    return language == Language::python ? python : octave;
  }
};

/// By the form of a name on the command line. No plugin's id has a colon.
Language language_of(std::string_view name);

}  // namespace kafbench::host
