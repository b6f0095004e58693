#include <fmt/format.h>

#include "native_data.hpp"
#include "plugins.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

std::string markdown(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (std::string_view("\\`*_[<|").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

void print_parameters(const host::Parameters& parameters) {
  if (parameters.empty()) return;
  print_line();
  print_line("| Parameter | Default | Takes | Search range | Meaning |");
  print_line("|---|---|---|---|---|");
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const host::Parameter& parameter = parameters[i];
    const std::string condition = host::describe_condition(parameters, i);
    print_line(fmt::format(
        "| `{}`{} | {} | {} | {} | {}{}{} |", parameter.name,
        parameter.symbol.empty() ? "" : " " + markdown(parameter.symbol),
        markdown(parameter.describe_default()), markdown(parameter.describe_valid()),
        markdown(parameter.describe_search()), markdown(parameter.help),
        condition.empty() ? "" : " Only with `" + condition + "`.", describe_domain(parameter)));
  }
}

void print_overview(const host::Registry& registry) {
  print_line();
  print_line("| Family | Plugin | When to use it | Takes natively |");
  print_line("|---|---|---|---|");
  for (const Family& family : families(registry)) {
    for (const host::Plugin* plugin : family.plugins) {
      print_line(fmt::format("| {0} | [`{1}`](#{1}) | {2} | {3} |",
                             plugin == family.plugins[0] ? markdown(family.name) : "", plugin->id(),
                             markdown(plugin->use_when()), describe_native_data(*plugin)));
    }
  }
}

}  // namespace

ExitStatus reference(const Folders& plugin_directories) {
  const host::Registry registry = load_plugins(plugin_directories);
  print_line("# Algorithm reference");
  print_line();
  print_wrapped(
      "This page is the output of `kafbench list --markdown`, from the plugins' own declarations. "
      "The scale is "
      "the median distance between the unscored inputs; a value that you set is not scaled. Every "
      "plugin runs on complex values and on several outputs; one that does not take them natively "
      "has a model for each real output.",
      0);
  print_overview(registry);
  for (const auto& [id, shared] : registry.plugins()) {
    const host::Plugin& plugin = *shared;
    std::string about = markdown(plugin.summary()) + '.';
    if (!plugin.citation().empty()) about += ' ' + markdown(plugin.citation()) + '.';
    print_line();
    print_line(fmt::format("## `{}`", id));
    print_line();
    print_wrapped(about, 0);
    print_line();
    if (!plugin.formula().empty()) print_line("- Multiplications: " + markdown(plugin.formula()));
    if (!plugin.complex_formula().empty())
      print_line("- Real multiplications on complex data: " + markdown(plugin.complex_formula()));
    if (const std::string data = describe_native_data(plugin); !data.empty())
      print_line("- Takes natively: " + data);
    if (const std::string offers = describe_offers(plugin); !offers.empty())
      print_line("- Offers: " + offers);
    print_parameters(plugin.parameters());
  }
  return done;
}

}  // namespace kafbench::cli
