#include "declarations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace kafbench::host {
namespace {

void require(bool condition, const std::string& fault) {
  if (!condition) throw std::invalid_argument(fault);
}

std::string text(const char* pointer) { return pointer == nullptr ? "" : pointer; }

std::vector<std::string> read_choices(const kafbench_parameter& declared) {
  if (declared.type == KAFBENCH_BOOLEAN) return {"false", "true"};
  std::vector<std::string> choices;
  if (declared.type != KAFBENCH_CHOICE || declared.choices == nullptr) return choices;
  while (choices.size() < 32 && declared.choices[choices.size()] != nullptr) {
    choices.emplace_back(declared.choices[choices.size()]);
  }
  return choices;
}

Parameter read_parameter(const kafbench_parameter& declared, kafbench_condition alternative,
                         const Parameters& earlier) {
  const std::string name = text(declared.name);
  const auto check = [&](bool condition, std::string_view fault) {
    require(condition, fmt::format("its parameter \"{}\" {}", name, fault));
  };
  check(!name.empty(), "has no name");
  check(std::ranges::find(earlier, name, &Parameter::name) == earlier.end(), "is declared twice");
  check(declared.type <= KAFBENCH_REAL_LIST && declared.search <= KAFBENCH_SEARCH_NEAR_ONE,
        "has an unknown type or kind of search");
  const auto [numbers, count] = declared.default_value;
  check(numbers != nullptr && (count == 1 || (count > 1 && declared.type == KAFBENCH_REAL_LIST)),
        "has no default");

  Parameter parameter{.name = name,
                      .symbol = text(declared.symbol),
                      .help = text(declared.help),
                      .type = static_cast<Parameter::Type>(declared.type),
                      .minimum = declared.minimum,
                      .maximum = declared.maximum,
                      .open_minimum = (declared.open_ends & KAFBENCH_OPEN_MINIMUM) != 0,
                      .open_maximum = (declared.open_ends & KAFBENCH_OPEN_MAXIMUM) != 0,
                      .choices = read_choices(declared),
                      .default_value = Value(numbers, numbers + count),
                      .adapt_default = declared.adapt_default,
                      .scale_power = declared.scale_power,
                      .search = static_cast<Parameter::Spacing>(declared.search),
                      .search_minimum = declared.search_minimum,
                      .search_maximum = declared.search_maximum};
  for (const double number : parameter.default_value) {
    check(parameter.accepts(number), "has a default outside its valid range");
  }
  check(parameter.has_valid_search(), "has a search range that is empty or not valid");
  const bool is_real = declared.type == KAFBENCH_REAL || declared.type == KAFBENCH_REAL_LIST;
  check(std::isfinite(parameter.scale_power) && (is_real || parameter.scale_power == 0),
        "cannot follow the data's scale");
  const auto condition = [&](const char* on,
                             std::uint32_t mask) -> std::optional<Parameter::Condition> {
    if (on == nullptr) return std::nullopt;
    const auto other = std::ranges::find(earlier, on, &Parameter::name);
    check(other != earlier.end() && !other->is_numeric() && mask != 0,
          "depends on something that is not a value of an earlier boolean or choice");
    return {{static_cast<std::size_t>(other - earlier.begin()), mask}};
  };
  parameter.only_with = condition(declared.only_with, declared.only_with_values);
  if (parameter.only_with) parameter.or_with = condition(alternative.name, alternative.values);
  return parameter;
}

Estimator read_estimator(const kafbench_ext_estimate* declared, const Parameters& parameters) {
  if (declared == nullptr) return {};
  Estimator estimator{.method = declared->method, .usual = declared->usual};
  for (const char* const* name = declared->parameters; *name != nullptr; ++name) {
    const auto found = std::ranges::find(parameters, *name, &Parameter::name);
    require(found != parameters.end(),
            fmt::format("it estimates \"{}\", which it does not declare", *name));
    estimator.parameters.push_back(found - parameters.begin());
  }
  require(estimator.usual <= estimator.parameters.size(),
          "it has more usual estimates than it names");
  return estimator;
}

template <class Extension, class... Fields>
const Extension* read_extension(const kafbench_plugin& table, const char* name,
                                Fields Extension::*... fields) {
  if (table.extension == nullptr) return nullptr;
  const auto* extension = static_cast<const Extension*>(table.extension(name));
  require(extension == nullptr || ((extension->*fields != nullptr) && ...),
          fmt::format("its extension {} has a null field", name));
  return extension;
}

}  // namespace

void check_core(const kafbench_plugin& table) {
  require(table.abi_version <= KAFBENCH_ABI_VERSION,
          fmt::format(
              "it needs plugin ABI version {}, and this kafbench has version {}; upgrade kafbench",
              table.abi_version, KAFBENCH_ABI_VERSION));
  require(table.abi_version > 0, "it does not set abi_version");
  const std::string id = text(table.id);
  require(!id.empty() &&
              id.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_.") == std::string::npos,
          fmt::format("its id \"{}\" must be lower-case letters, digits, '-', '_' and '.'", id));
  require(table.version != nullptr && table.summary != nullptr, "it has no version or no summary");
  check_functions(table);
}

void check_functions(const kafbench_plugin& table) {
  require(table.create != nullptr && table.destroy != nullptr && table.predict != nullptr &&
              table.process != nullptr,
          "it lacks one of create, destroy, predict and process");
}

Declaration read_declaration(const kafbench_plugin& table, const Extensions& extensions) {
  require(table.parameter_count == 0 || table.parameters != nullptr, "its parameters are null");
  Parameters parameters;
  for (std::size_t i = 0; i < table.parameter_count; ++i) {
    parameters.push_back(read_parameter(table.parameters[i],
                                        extensions.conditions != nullptr
                                            ? extensions.conditions->alternatives[i]
                                            : kafbench_condition{},
                                        parameters));
    if (extensions.complex == nullptr) continue;
    const std::uint32_t* domains = extensions.complex->domains;
    require(domains != nullptr && domains[i] <= KAFBENCH_FOR_COMPLEX_DATA,
            fmt::format("its parameter \"{}\" is for no known kind of data", parameters[i].name));
    parameters[i].domain = static_cast<Parameter::Domain>(domains[i]);
  }
  const std::uint32_t needs = extensions.delay_line != nullptr ? extensions.delay_line->needs : 0;
  require(needs <= (KAFBENCH_NEEDS_LAGS | KAFBENCH_NEEDS_TURNS),
          "it has needs that this kafbench does not know; upgrade kafbench");
  return {.id = table.id,
          .version = table.version,
          .summary = table.summary,
          .citation = text(table.citation),
          .formula = extensions.complexity != nullptr ? extensions.complexity->formula : "",
          .parameters = parameters,
          .accepts_missing = (table.flags & KAFBENCH_ACCEPTS_MISSING) != 0,
          .ignores_inputs = (table.flags & KAFBENCH_IGNORES_INPUTS) != 0,
          .repeats_targets =
              extensions.baseline != nullptr && extensions.baseline->repeats_targets() != 0,
          .family = extensions.guide != nullptr ? extensions.guide->family : "",
          .use_when = extensions.guide != nullptr ? extensions.guide->use_when : "",
          .estimator = read_estimator(extensions.estimate, parameters),
          .needs = {.lags = (needs & KAFBENCH_NEEDS_LAGS) != 0,
                    .turns = (needs & KAFBENCH_NEEDS_TURNS) != 0}};
}

Extensions read_extensions(const kafbench_plugin& table) {
  using Complexity = kafbench_ext_complexity;
  using Sets = kafbench_ext_instruction_set;
  return {
      .dictionary = read_extension(table, KAFBENCH_EXT_DICTIONARY, &kafbench_ext_dictionary::atoms),
      .complexity = read_extension(table, KAFBENCH_EXT_COMPLEXITY, &Complexity::formula,
                                   &Complexity::per_step, &Complexity::at_size, &Complexity::total),
      .memory = read_extension(table, KAFBENCH_EXT_MEMORY, &kafbench_ext_memory::bytes),
      .variance =
          read_extension(table, KAFBENCH_EXT_VARIANCE, &kafbench_ext_variance::predict_variance),
      .geometry = read_extension(table, KAFBENCH_EXT_GEOMETRY, &kafbench_ext_geometry::atom_values,
                                 &kafbench_ext_geometry::metric),
      .state = read_extension(table, KAFBENCH_EXT_STATE, &kafbench_ext_state::save,
                              &kafbench_ext_state::load),
      .baseline =
          read_extension(table, KAFBENCH_EXT_BASELINE, &kafbench_ext_baseline::repeats_targets),
      .instruction_set = read_extension(table, KAFBENCH_EXT_INSTRUCTION_SET, &Sets::available,
                                        &Sets::pin, &Sets::current),
      .clock = read_extension(table, KAFBENCH_EXT_CLOCK, &kafbench_ext_clock::start,
                              &kafbench_ext_clock::skip),
      .advance = read_extension(table, KAFBENCH_EXT_ADVANCE, &kafbench_ext_advance::advance),
      .conditions =
          read_extension(table, KAFBENCH_EXT_CONDITIONS, &kafbench_ext_conditions::alternatives),
      .guide = read_extension(table, KAFBENCH_EXT_GUIDE, &kafbench_ext_guide::family,
                              &kafbench_ext_guide::use_when),
      .estimate =
          read_extension(table, KAFBENCH_EXT_ESTIMATE, &kafbench_ext_estimate::method,
                         &kafbench_ext_estimate::parameters, &kafbench_ext_estimate::estimate),
      .complex = read_extension(table, KAFBENCH_EXT_COMPLEX, &kafbench_ext_complex::table),
      .outputs = read_extension(table, KAFBENCH_EXT_OUTPUTS, &kafbench_ext_outputs::create),
      .delay_line =
          read_extension(table, KAFBENCH_EXT_DELAY_LINE, &kafbench_ext_delay_line::process)};
}

}  // namespace kafbench::host
