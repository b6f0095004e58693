#include "signature.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "keyword.hpp"

namespace kafbench::host {
namespace {

std::string brief(std::string summary) {
  summary = summary.substr(0, summary.find(". "));
  if (summary.ends_with('.')) summary.pop_back();
  return summary;
}

// The class's own, and then any others that the suite names and that it may take.
std::vector<Json> keywords_of(const Json& facts, const Source& source) {
  std::vector<Json> keywords(facts.at("parameters").begin(), facts.at("parameters").end());
  if (!facts.value("takes_any", false)) return keywords;
  for (const Mention& mention : source.mentions) {
    if (std::ranges::none_of(keywords,
                             [&](auto& known) { return known.at("name") == mention.name; }))
      keywords.push_back({{"name", mention.name}, {"is_unchecked", true}});
  }
  return keywords;
}

std::vector<double> whole_numbers_in(const std::vector<Mention>& mentions) {
  std::vector<double> numbers;
  for (const Mention& mention : mentions) {
    for (const Literal& value : mention.values) {
      if (!mention.is_range && value.kind == Literal::Kind::integer)
        numbers.push_back(value.number());
    }
  }
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return numbers;
}

}  // namespace

Signature::Signature(const std::string& description, const Source& source) {
  const Json facts = Json::parse(description);
  const std::string place = facts.value("place", "");
  const Declared declared(facts.at("declared"), place + "its kafbench",
                          {"summary", "citation", "version", "multiplications", "complex",
                           "complex_multiplications", "parameters"});
  const auto text = [&](const char* key) { return declared.text(key, facts.value(key, "")); };
  declaration = {.id = source.id,
                 .version = text("version"),
                 .summary = brief(text("summary")),
                 .citation = text("citation"),
                 .formula = text("multiplications"),
                 .runtime = facts.value("runtime", "")};
  const Json complex = declared.find("complex").value_or(false);
  declared.require(complex.is_boolean() || complex == 0 || complex == 1,
                   "complex must be true or false");
  is_complex = declared.number("complex").value_or(0) != 0;
  declared.require(
      !declared.find("complex_multiplications") || (is_complex && !declaration.formula.empty()),
      "complex_multiplications needs both complex and multiplications beside it");
  if (is_complex)
    declaration.complex_formula = declared.text("complex_multiplications", declaration.formula);
  if (declaration.summary.empty()) declaration.summary = facts.value("name", "");
  declaration.has_head_start = facts.value("has_head_start", false);
  if (facts.value("is_renewed", false))
    declaration.cautions.push_back(
        source.id +
        " had been fitted already, so a fresh copy with the same settings runs instead.");
  for (const std::string caution : facts.value("cautions", Json::array()))
    declaration.cautions.push_back(caution);
  names = facts.value("names", names);
  packages = facts.at("packages").dump();
  for (const Json& path : facts.value("libraries", Json::array()))
    libraries.emplace_back(path.get<std::string>());

  const std::vector<Json> keywords = keywords_of(facts, source);
  std::vector<std::string> known;
  for (const Json& keyword : keywords) known.push_back(keyword.at("name"));
  const Declared ranges(declared.find("parameters").value_or(Json::object()),
                        place + "its kafbench parameters", known);
  for (const Json& keyword : keywords) {
    const std::string name = keyword.at("name");
    std::vector<Mention> mentions = source.mentions;
    std::erase_if(mentions, [&](const Mention& mention) { return mention.name != name; });
    const std::optional<Json> range = ranges.find(name);
    if (keyword.value("is_unchecked", false)) {
      declaration.cautions.push_back(fmt::format(
          "{} takes any keyword and does not name {}, so its spelling cannot be checked.",
          source.id, name));
    }
    if (keyword.value("gets_dimension", false) && name == "n" && mentions.empty() &&
        keyword.value("default", Json()).is_number()) {
      declaration.cautions.push_back(
          fmt::format("{} is given the number of inputs as n, in place of its default, {}. If n "
                      "means something else, set it.",
                      source.id, keyword.at("default").dump()));
    }
    if (keyword.value("unlisted", false) && mentions.empty() && !range) continue;
    const Parameter& parameter = declaration.parameters.emplace_back(read_keyword(
        keyword, range.value_or(Json::object()), mentions, source.mentions_are_defaults, place));
    uses_.push_back({!mentions.empty() || parameter.scale_power != 0, whole_numbers_in(mentions)});
  }
}

Literal Signature::arguments(const Values& values) const {
  using Kind = Literal::Kind;
  using Type = Parameter::Type;
  Literal table{Kind::table};
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Parameter& parameter = declaration.parameters[i];
    const Value& value = values[i];
    if (parameter.is_unset(value) ||
        (!uses_[i].is_always_passed && value == parameter.default_value))
      continue;
    Literal& argument = table.items.emplace_back(Literal::real(value[0]));
    if (!parameter.is_numeric()) {
      argument = parameter.literals[static_cast<std::size_t>(value[0])];
    } else if (parameter.type == Type::real_list) {
      argument = {Kind::list};
      for (const double number : value) argument.items.push_back(Literal::real(number));
    } else if (parameter.type == Type::integer ||
               std::ranges::count(uses_[i].written_whole, value[0]) > 0) {
      argument = {Kind::integer, fmt::format("{:.0f}", value[0])};
    }
    argument.key = parameter.name;
  }
  return table;
}

}  // namespace kafbench::host
