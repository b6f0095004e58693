// A first call for a file of functions, guessed from the names of their arguments.
#pragma once

#include <host/plugin.hpp>

namespace kafbench::host {

struct Starter {
  std::string place;      ///< such as "nlms.m:3"
  std::string signature;  ///< as its author wrote it
  std::string code;       ///< the file or module, as an [[algorithm]] names it
  std::string call;
  std::vector<std::pair<std::string, std::string>> params;  ///< each with a value in TOML
  std::string step;                 ///< the parameter that is worth a search; may be empty
  bool needs_test_set = false;      ///< so a holdout
  std::vector<std::string> others;  ///< the file's other functions

  /// The keys of its [[algorithm]], a line each.
  [[nodiscard]] std::string toml(Language language) const;
};

/// The code that was named is a function over whole signals, and has no call.
class NeedsCall : public LoadError {
 public:
  NeedsCall(const std::string& message, Starter starter)
      : LoadError(message), starter_(std::make_shared<const Starter>(std::move(starter))) {}

  [[nodiscard]] const Starter& starter() const { return *starter_; }

 private:
  std::shared_ptr<const Starter> starter_;  // so that a copy cannot throw
};

}  // namespace kafbench::host
