// One parameter of interpreted code. signature.hpp gives the JSON.
#pragma once

#include <host/plugin.hpp>
#include <nlohmann/json.hpp>

namespace kafbench::host {

using Json = nlohmann::json;

/// A table that the user's class declares. Whatever is wrong in it throws LoadError.
class Declared {
 public:
  /// `subject` starts a message.
  Declared(Json table, std::string subject, const std::vector<std::string>& keys);

  [[nodiscard]] std::optional<Json> find(const std::string& key) const;
  [[nodiscard]] std::string text(const std::string& key, const std::string& otherwise = "") const;
  /// True and false count as 1 and 0.
  [[nodiscard]] std::optional<double> number(const std::string& key) const;

  void require(bool condition, std::string_view fault) const;

 private:
  Json table_;
  std::string subject_;
};

/// `range` is what the class declares of it, and `mentions` what the suite says.
Parameter read_keyword(const Json& keyword, const Json& range, const std::vector<Mention>& mentions,
                       bool mentions_are_defaults, const std::string& place);

}  // namespace kafbench::host
