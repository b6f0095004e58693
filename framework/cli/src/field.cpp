#include "field.hpp"

#include <base/replaced.hpp>
#include <pipeline/leads.hpp>
#include <suite/comparison.hpp>

#include "cli_embedded.hpp"

namespace kafbench::cli {

namespace {

// The largest dictionary for which the field's least-squares filter, at 5r² multiplications a step,
// stays within a fixed number of them over its draws and its run. The clock has no say, so every
// machine gives the same numbers. With --skip, nor has the length of the file.
std::size_t affordable_atoms(const choice::Choice& choice, bool has_skip) {
  constexpr double multiplications = 3e10;
  constexpr std::size_t draws = 30;
  const std::size_t leads = choice.layout.leads().size();
  const std::size_t steps =
      draws * choice.skip * std::min(leads, pipeline::LeadRange::most_in_a_draw) +
      leads * (has_skip ? 5 * choice.skip : choice.samples);
  const double atoms = std::sqrt(multiplications / (5 * static_cast<double>(steps)));
  return 10 * static_cast<std::size_t>(std::clamp(atoms, 100.0, 500.0) / 10);
}

}  // namespace

std::string field_for(const choice::Choice& choice, bool has_skip) {
  const std::size_t atoms = affordable_atoms(choice, has_skip);
  // A network of n weights takes 2n² multiplications, and gets as many as that filter.
  const std::size_t hidden =
      std::clamp<std::size_t>(3 * atoms / 2 / (choice.layout.dimension() + 2), 1, 12);
  std::string text =
      base::replaced(base::replaced(embedded::field(), "{{atoms}}", std::to_string(atoms)),
                     "{{hidden}}", std::to_string(hidden));
  const std::optional<choice::Simulators>& own = choice.simulators;
  text = base::replaced(text, "{{linear}}", own ? suite::draft_inputs(choice, own->linear) : "");
  if (own && !own->cubic.empty())
    text +=
        base::replaced(embedded::cubic(), "{{inputs}}", suite::draft_inputs(choice, own->cubic));
  if (choice.layout.has_complex_input()) text += embedded::complex_field();
  if (choice.layout.is_differenced()) text += embedded::drift();
  const auto add_season = [&](std::optional<std::size_t> period, const char* kind,
                              const char* difference) {
    if (!period) return;
    text += base::replaced(
        base::replaced(base::replaced(embedded::season(), "{{period}}", std::to_string(*period)),
                       "{{kind}}", kind),
        "{{difference}}", difference);
  };
  add_season(choice.season, "", "false");
  add_season(choice.season_of_changes, " drift", "\"target\"");
  return text;
}

}  // namespace kafbench::cli
