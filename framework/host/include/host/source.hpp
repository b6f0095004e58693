// Where a plugin's code is, and for interpreted code, how it is to be used.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace kafbench::host {

enum class Language { native, python, matlab };

/// As suites and results write it.
const char* to_string(Language language);

/// A value from a suite, on its way to a constructor that may take anything.
struct Literal {
  /// `other` is a default that only the class's own language can write, such as None.
  enum class Kind { boolean, integer, real, text, list, table, other };

  Kind kind = Kind::text;
  std::string text;  ///< of anything but a list or a table
  std::string key;   ///< of a table's item
  std::vector<Literal> items;

  [[nodiscard]] bool is_number() const { return kind == Kind::integer || kind == Kind::real; }
  /// NaN if it is not one.
  [[nodiscard]] double number() const;
  /// On one line.
  [[nodiscard]] std::string toml() const;

  static Literal real(double number);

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

/// A checksum for each path. It is empty for a file that is absent.
using FileVersions = std::map<std::string, std::string>;

/// What rehearsals of interpreted code have shown.
struct Findings {
  bool has_atoms = false;
  bool has_variance = false;
  bool has_advance = false;
  /// An object leaves something behind, so each trial needs a new interpreter.
  bool leaves_traces = false;
  bool is_erratic = false;        ///< not even a new one repeats its predictions
  bool leans_on_predict = false;  ///< what it learns depends on what it predicted last
  /// It runs on several outputs, and its objects may share what they learn, as through a global
  /// variable. Each then needs an interpreter of its own.
  bool may_share_state = false;
  std::string drops_imaginary_at;  ///< such as "lms.py:9", where NumPy has warned of that
  std::string why_unsaved;
  std::vector<std::string> files;  ///< that its code names
  FileVersions opened;             ///< any others

  void serialize(auto& archive) {
    archive(has_atoms, has_variance, has_advance, leaves_traces, is_erratic, leans_on_predict,
            may_share_state, drops_imaginary_at, why_unsaved, files, opened);
  }
};

struct Source {
  Language language = Language::native;
  /// A library's path; or as the user writes it, such as "kmc.py:Kmc" or "lib/klms.m".
  std::string name;

  // The rest is for interpreted code.
  std::string folder;       ///< from which `name` is found
  std::string interpreter;  ///< empty for the usual one
  std::string id;           ///< empty for the name without its folders
  double patience = 120;    ///< the seconds that it may take to load
  std::vector<Mention> mentions;
  bool mentions_are_defaults = false;
  Findings findings;
  std::string call;               ///< see call.hpp; empty for a class
  std::string call_place;         ///< where the user wrote that, such as "suite.toml:14"
  std::vector<std::string> path;  ///< further folders with its code, found from `folder`

  /// The absolute path of its file or folder. Empty for a module that Python finds by itself.
  [[nodiscard]] std::filesystem::path file() const;
  /// What follows the colon, if anything.
  [[nodiscard]] std::string member() const;
  /// Such as "klms.m" for "lib/klms.m".
  [[nodiscard]] std::string short_name() const;

  void serialize(auto& archive) {
    archive(language, name, folder, interpreter, id, patience, mentions, mentions_are_defaults,
            findings, call, call_place, path);
  }
};

/// How the user wants interpreted code to be run.
struct Interpreters {
  std::string python;  ///< empty for the usual one
  std::string octave;
  std::optional<double> timeout;
  /// Is told of each source before any of its code runs. May be empty.
  std::function<void(const Source&)> on_opening;
};

/// By the form of a name on the command line. No plugin's id has a colon.
Language language_of(std::string_view name);

}  // namespace kafbench::host
