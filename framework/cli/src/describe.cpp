#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "native_data.hpp"
#include "plugins.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

void print_facts(const host::Plugin& plugin) {
  std::vector<std::vector<std::string>> rows;
  if (!plugin.family().empty()) rows.push_back({"Family", plugin.family()});
  if (!plugin.version().empty()) rows.push_back({"Version", plugin.version()});
  for (const std::filesystem::path& file : plugin.own_files())
    rows.push_back({plugin.language() == host::Language::native ? "Library" : "File", file});
  if (!plugin.runtime().empty()) rows.push_back({"Runs in", plugin.runtime()});
  if (!plugin.formula().empty()) rows.push_back({"Multiplications", plugin.formula()});
  if (!plugin.complex_formula().empty())
    rows.push_back({"On complex data", plugin.complex_formula()});
  if (const std::string data = describe_native_data(plugin); !data.empty())
    rows.push_back({"Takes natively", data});
  if (const std::string offers = describe_offers(plugin); !offers.empty())
    rows.push_back({"Offers", offers});
  if (const host::Needs& needs = plugin.needs(); needs.order()) {
    rows.push_back({"Needs", fmt::format("{}, in order{}",
                                         needs.lags ? "the lags of one signal" : "one series",
                                         needs.turns ? "; a horizon of at most 1" : "")});
  }
  if (!plugin.instruction_sets().empty()) {
    rows.push_back(
        {"Instruction sets", fmt::to_string(fmt::join(plugin.instruction_sets(), ", "))});
  }
  print_table(rows, "ll");
}

void print_parameter(const host::Parameters& parameters, std::size_t index) {
  const host::Parameter& parameter = parameters[index];
  print_line(fmt::format("  {} = {}{}", parameter.name, parameter.describe_default(),
                         parameter.symbol.empty() ? "" : "   (" + parameter.symbol + ")"));
  print_wrapped(parameter.help, 6);
  if (!parameter.is_declared) return;
  std::string facts = "Takes " + parameter.describe_valid() + ".";
  if (const auto search = parameter.describe_search(); !search.empty())
    facts += " Search range: " + search + ".";
  if (parameter.only_with)
    facts += " Only with " + host::describe_condition(parameters, index) + ".";
  print_wrapped(facts + describe_domain(parameter), 6);
}

}  // namespace

ExitStatus describe(const std::string& name, const PluginOptions& options) {
  const auto opened = open_named(name, options);
  const host::Plugin& plugin = *opened;
  const std::string refusal = rehearse(plugin, host::GivenValues(plugin.parameters().size()), 3);
  if (!refusal.empty()) print_message("with no parameters and three inputs, " + refusal);
  print_line(plugin.id() + ": " + plugin.summary());
  print_wrapped(plugin.citation(), 2);
  print_wrapped(plugin.use_when(), 2);
  print_line();
  print_facts(plugin);
  print_line();

  const host::Parameters& parameters = plugin.parameters();
  print_line(parameters.empty() ? "It has no parameters." : "Parameters, with their defaults");
  for (std::size_t i = 0; i < parameters.size(); ++i) print_parameter(parameters, i);
  if (std::ranges::any_of(parameters,
                          [](const auto& parameter) { return parameter.scale_power != 0; })) {
    print_line();
    print_line(
        "The scale is the median distance between the unscored inputs. Values that you set are not "
        "scaled.");
  }
  return done;
}

}  // namespace kafbench::cli
