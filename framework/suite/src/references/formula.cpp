// A formula is an equation for the variable "mse", in which swept settings are constants.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <datasets/equations.hpp>
#include <results/derived_curves.hpp>

#include "../constants.hpp"
#include "lines.hpp"

namespace kafbench::suite {
namespace {

using datasets::Constants;
using results::Curve;
using results::ReferenceLine;

bool names_the_sample(const std::string& formula) {
  const std::string padded = " " + formula + " ";
  const auto is_in_name = [&](std::size_t at) {
    return std::isalnum(static_cast<unsigned char>(padded[at])) != 0 || padded[at] == '_';
  };
  for (auto at = padded.find('n'); at != std::string::npos; at = padded.find('n', at + 1)) {
    if (!is_in_name(at - 1) && !is_in_name(at + 1)) return true;
  }
  return false;
}

class Theory {
 public:
  Theory(const Node& formula, results::Theorised curve)
      : formula_(formula), name_(to_string(curve)) {}

  [[nodiscard]] std::unique_ptr<datasets::System> system(
      const Constants& constants, const datasets::InitialRows& initial = {}) const {
    return std::make_unique<datasets::System>(
        std::vector<datasets::Equation>{{name_ + " = " + formula_.text(), formula_.place()}},
        constants, initial, datasets::Table());
  }

  // `where` ends a message, as in " at step = 0.1".
  [[nodiscard]] Curve powers(const Constants& constants, std::size_t rows,
                             const std::string& where) const {
    Curve values = simulate(constants, rows, 1, where);
    if (values != simulate(constants, rows, 2, where))
      formula_.fail("a formula is the same in every run, so it cannot draw at random");
    const auto negative = std::ranges::find_if(values, [](double value) { return value < 0; });
    if (negative == values.end()) return values;
    formula_.fail(fmt::format(
        "the formula gives {:.4g}{}{}, but it is a mean square or a rate, and not in decibels. "
        "Where the theory does not hold, give 0, as in if(…, …, 0)",
        *negative, rows > 1 ? fmt::format(" for n = {}", negative - values.begin()) : "", where));
  }

  // Between the values that were run, a formula may fail and only leave a gap.
  [[nodiscard]] double power_or_gap(const Constants& constants) const try {
    return std::max(system(constants)->simulate({}, 1, 1).columns[0].values[0], 0.0);
  } catch (const datasets::DataError&) {
    return 0;
  }

 private:
  [[nodiscard]] Curve simulate(const Constants& constants, std::size_t rows, std::uint64_t seed,
                               const std::string& where) const try {
    try {
      return system(constants)->simulate({}, rows, seed).columns[0].values;
    } catch (const datasets::DataError&) {
      if (rows == 1) throw;
      // Such as 1/n has no value at the very start.
      return system(constants, {{name_, {0}}})->simulate({}, rows, seed).columns[0].values;
    }
  } catch (const datasets::DataError& error) {
    throw datasets::DataError(where.empty() ? error.what()
                                            : fmt::format("{}\nThat is{}.", error.what(), where));
  }

  const Node& formula_;
  std::string name_;
};

Constants constants_for(const Node& reference, const Dataset& dataset,
                        const SweptSettings& settings) {
  Constants constants;
  for (const auto& [name, value] : dataset.constants) {
    if (const auto constant = constant_of_value(value)) constants[name] = *constant;
  }
  for (const auto& [name, setting] : settings) constants[name] = {{*setting.values.begin()}};
  if (const auto& sweep = dataset.sweep) constants[sweep->parameter] = {{sweep->value}};
  if (const Node* own = reference.find("constants")) {
    for (const Node& member : own->members()) {
      if (constants.contains(member.key()) || member.key() == "n")
        member.fail(fmt::format("a formula has {} already; choose another name", member.key()));
      constants[member.key()] = read_constant(member);
    }
  }
  constants.erase("n");
  return constants;
}

// Evenly spread, and closer at the start, where a curve falls fastest.
void keep_some_samples(const Curve& powers, std::size_t smoothing, ReferenceLine& line) {
  const std::size_t stride = 2 * powers.size() / most_line_points + 1;
  for (std::size_t n = 0; n + 1 < powers.size(); n += std::clamp<std::size_t>(n / 20, 1, stride))
    line.x.push_back(static_cast<double>(n));
  line.x.push_back(static_cast<double>(powers.size() - 1));
  for (const double n : line.x) line.y.push_back(powers[static_cast<std::size_t>(n)]);
  if (smoothing < 2 || line.curve != results::Theorised::mse) return;
  const Curve means = results::trailing_means(powers, smoothing);
  for (const double n : line.x) {
    const auto at = static_cast<std::size_t>(n);
    line.smoothed.push_back(powers[at] > 0 ? means[at] : 0);
  }
}

// The values that were run, and enough between them for a smooth line on either kind of axis.
std::set<double> filled_in(const SweptSetting& setting) {
  const std::size_t parts = std::max<std::size_t>(80 / setting.values.size(), 1);
  std::set<double> all = setting.values;
  for (auto to = std::next(setting.values.begin()); to != setting.values.end(); ++to) {
    const double from = *std::prev(to);
    for (std::size_t part = 1; part < parts; ++part) {
      const double share = static_cast<double>(part) / static_cast<double>(parts);
      const double x = from > 0 ? from * std::pow(*to / from, share) : std::lerp(from, *to, share);
      all.insert(setting.is_whole ? std::round(x) : x);
    }
  }
  return all;
}

void follow_setting(const Theory& theory, Constants constants, const SweptSetting& setting,
                    ReferenceLine& line) {
  for (const double x : filled_in(setting)) {
    constants[line.setting] = {{x}};
    line.x.push_back(x);
    line.y.push_back(
        setting.values.contains(x)
            ? theory.powers(constants, 1, fmt::format(" at {} = {}", line.setting, x))[0]
            : theory.power_or_gap(constants));
  }
}

// One line of a formula, at these values of the settings that are not along its axis.
struct Variant {
  Constants constants;
  std::vector<std::string> values;  // such as "step = 0.1"
};

std::vector<Variant> at_each_value(const std::vector<Variant>& variants, const std::string& name,
                                   const SweptSetting& setting) {
  std::vector<Variant> more;
  for (const Variant& earlier : variants) {
    for (const double value : setting.values) {
      Variant& variant = more.emplace_back(earlier);
      variant.constants[name] = {{value}};
      variant.values.push_back(fmt::format("{} = {}", name, value));
    }
  }
  return more;
}

// The settings against which it is drawn. If none has a chart, the caller names one in its refusal.
std::vector<std::string> choose_axes(const SweptSettings& used) {
  std::vector<std::string> axes;
  for (const auto& [name, setting] : used) {
    if (setting.is_axis()) axes.push_back(name);
  }
  if (axes.empty()) axes.push_back(used.empty() ? "" : used.begin()->first);
  return axes;
}

std::vector<Variant> variants_beside(const std::string& axis, const SweptSettings& used,
                                     const Constants& constants) {
  std::vector<Variant> variants{{constants}};
  for (const auto& [name, setting] : used) {
    if (name != axis && !setting.is_the_datasets) variants = at_each_value(variants, name, setting);
  }
  return variants;
}

}  // namespace

std::vector<ReferenceLine> formula_lines(const Node& reference, const ReferenceLine& blank,
                                         const SweptSettings& settings, std::size_t smoothing,
                                         Dataset& dataset) {
  const Node& formula = *reference.find("formula");
  const Theory theory(formula, blank.curve);
  const Constants given = constants_for(reference, dataset, settings);
  const auto system = theory.system(given);
  if (system->is_complex(0))
    formula.fail(
        "the formula is complex, but it is a mean square or a rate; take its abs(…)^2 or its "
        "real(…)");
  std::erase_if(dataset.notes, [&](const std::string& note) {
    return std::ranges::any_of(dataset.constants, [&](const auto& constant) {
      return system->uses_constant(constant.first) && note == idle_constant_note(constant.first);
    });
  });
  SweptSettings used = settings;
  std::erase_if(used, [&](const auto& named) { return !system->uses_constant(named.first); });
  const bool is_over_samples = names_the_sample(formula.text());

  std::vector<ReferenceLine> lines;
  for (const std::string& axis : choose_axes(is_over_samples ? SweptSettings() : used)) {
    for (const auto& [constants, values] : variants_beside(axis, used, given)) {
      ReferenceLine& line = lines.emplace_back(blank);
      const std::string named = fmt::to_string(fmt::join(values, ", "));
      if (!values.empty()) line.values = " (" + named + ")";
      line.label += line.values;
      line.setting = axis;
      if (is_over_samples) {
        const std::string where = values.empty() ? "" : " at " + named;
        keep_some_samples(theory.powers(constants, dataset.rows->size(), where), smoothing, line);
      } else if (axis.empty()) {
        line.y = theory.powers(constants, 1, "");
      } else {
        follow_setting(theory, constants, used.at(axis), line);
      }
    }
  }
  if (std::ranges::all_of(lines, [](auto& line) { return std::ranges::max(line.y) == 0; }))
    formula.fail("the formula is 0 throughout, which no chart in decibels can show");
  return lines;
}

}  // namespace kafbench::suite
