// All in which the interpreted languages differ, on this side of their drivers.
#pragma once

#include <host/source.hpp>

#include "supervisor.hpp"

namespace kafbench::host {

using Paths = std::vector<std::filesystem::path>;

struct Dialect {
  std::string name;                   ///< of the interpreter, for messages
  std::string key;                    ///< that of its option, and of its driver's folder
  std::string variable;               ///< that may name its program
  std::vector<std::string> programs;  ///< to look for on the path, in order
  /// Returns a program that is to be used in place of those, if any. May be null.
  std::string (*stand_in)();
  std::string why_unsaved;  ///< empty if its models can be saved

  Command (*command)(const std::string& program, const std::filesystem::path& driver);
  /// The first three fields of address_of(). Throws LoadError for a name of the wrong form.
  std::string (*address)(const Source& source);
  /// A table of arguments, as the driver reads it.
  std::string (*write)(const Literal& arguments);
  /// The user's files that the code may use, from the driver's answer to Request::files.
  Paths (*used_files)(const Source& source, const Paths& answer);
  /// Whether that answer can change with any trial.
  bool loads_files_late;
  /// Whether this file may keep something from one call to the next, where its driver cannot tell.
  bool (*keeps_state)(const std::filesystem::path& file);
};

const Dialect& python();
const Dialect& octave();
const Dialect& dialect_of(Language language);

/// With its folder made absolute and its interpreter found. Throws LoadError if that, its file or a
/// folder of its path is not there.
Source located(Source source, const Dialect& dialect);

/// How the driver is told what to open, with a zero between two fields: the file, folder or module;
/// the name in it; the folder to work in; the call; and each folder of the path.
std::string address_of(const Source& source, const Dialect& dialect);

/// The interpreter that the user chose, or else the usual one, as an absolute path. A virtual
/// environment's folder stands for its interpreter. Throws LoadError.
std::string find_interpreter(const Dialect& dialect, std::string chosen);

std::filesystem::path driver_folder(const Dialect& dialect);

}  // namespace kafbench::host
