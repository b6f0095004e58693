// Gives interpreted code the typed parameters that a native plugin declares. A class need declare
// nothing, so a type comes from its declaration, else from what the suite gives, else from the
// default. A driver describes the class in JSON:
//
//   name, place ("kmc.py:3: "), summary, citation, version, runtime    text; each may be missing
//   packages, libraries    what else decides results: facts, and files
//   takes_any              whether its constructor has a use for keywords that it does not name
//   cautions               sentences for the report
//   names                  for a call, those that it reads
//   declared               the class's own `kafbench`; see docs/interpreted.md
//   parameters             each with a name, and perhaps a default, how that is `shown` if it is
//                          not JSON, its help, whether it is an `integer` or `gets_dimension`, and
//                          `unlisted` for one that is a parameter only if the suite names it
#pragma once

#include <host/plugin.hpp>

namespace kafbench::host {

class Signature {
 public:
  /// Throws LoadError for a declaration that is wrong.
  Signature(const std::string& description, const Source& source);

  /// For the constructor. What the user has left alone is left out, so the class's default holds.
  [[nodiscard]] Literal arguments(const Values& values) const;

  Declaration declaration;
  bool is_complex = false;  ///< it takes complex values itself
  std::string packages;
  std::vector<std::filesystem::path> libraries;
  std::vector<std::string> names;

 private:
  struct Use {
    bool is_always_passed = false;
    std::vector<double> written_whole;  // to scikit-learn, 1 may be a count and 1.0 a share
  };

  std::vector<Use> uses_;  // beside the parameters
};

}  // namespace kafbench::host
