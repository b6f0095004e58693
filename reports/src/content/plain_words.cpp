#include "plain_words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <numeric>
#include <reports/wording.hpp>
#include <results/signals.hpp>

namespace kafbench::reports {
namespace {

constexpr std::size_t most_told_outputs = 4;

struct Lagged {
  std::string column;
  std::ptrdiff_t lag = 0;
  bool counts_from_target = false;
};

Lagged split_lag(const std::string& term) {
  const std::size_t open = term.rfind('[');
  if (open == std::string::npos || open == 0 || !term.ends_with(']') ||
      (term[open + 1] != 'n' && term[open + 1] != 't'))
    return {term};
  Lagged found{term.substr(0, open), 0, term[open + 1] == 't'};
  const char* const last = &term.back();
  if (&term[open + 2] == last) return found;
  const bool is_lag =
      term[open + 2] == '-' && std::from_chars(&term[open + 3], last, found.lag).ptr == last;
  return is_lag ? found : Lagged{term};
}

// Such as "level 2 hours earlier".
std::string lag_in_words(const results::Dataset& dataset, const Lagged& term) {
  const bool from_target =
      term.counts_from_target || std::ranges::count(dataset.task.known, term.column) > 0;
  std::string name = column_words(term.column);
  if (!from_target && dataset.task.first_lead > 0)
    return term.lag == 0
               ? name + " at the forecast"
               : fmt::format("{} {} before the forecast", name, span_of(dataset, term.lag));
  const std::ptrdiff_t rows = term.lag + (from_target ? 0 : dataset.horizon);
  if (rows == 0) return name;
  return fmt::format("{} {} {}", name, span_of(dataset, std::abs(rows)),
                     rows > 0 ? "earlier" : "later");
}

std::optional<InputWords> held_words(const std::string& term) {
  for (const auto& [start, words] :
       {std::pair<std::string, std::string>{"last(", "the last known "},
        {"age(", "the age of the last known "}}) {
    const std::size_t end = term.rfind(')');
    if (!term.starts_with(start) || end == std::string::npos) continue;
    const Lagged inner = split_lag(term.substr(start.size(), end - start.size()));
    return InputWords{
        words + column_words(inner.column),
        (inner.lag > 0 ? fmt::format(" (lag {})", inner.lag) : "") + term.substr(end + 1)};
  }
  return std::nullopt;
}

std::optional<InputWords> calendar_words(const std::string& term) {
  if (term == "weekend()") return InputWords{"whether it is a weekend"};
  if (term == "month_start()") return InputWords{"whether a month starts"};
  if (term == "month_end()") return InputWords{"whether a month ends"};
  if (term.starts_with("day()")) return InputWords{"the day of the month", term.substr(5)};
  for (const std::string wave : {"sin", "cos"}) {
    for (const auto& [cycle, words] : {std::pair{"day", "the time of day"},
                                       {"week", "the day of the week"},
                                       {"year", "the time of year"}}) {
      const std::string start = wave + "(" + cycle;
      if (!term.starts_with(start) || !term.ends_with(')')) continue;
      const std::string part = term.substr(start.size(), term.size() - start.size() - 1);
      if (!part.empty() && part[0] != '/') continue;
      return InputWords{words, fmt::format(" ({}{})", wave == "sin" ? "sine" : "cosine",
                                           part.empty() ? "" : ", " + part.substr(1) + " cycles")};
    }
  }
  return std::nullopt;
}

// Such as "0.12 for a and 3.4 for b". Empty if it has no such figures.
std::string errors_of_outputs(const results::Dataset& dataset, const results::Entry& entry) {
  const std::vector<results::OutputScore> scores = results::output_scores(dataset, entry);
  std::vector<std::string> phrases;
  for (std::size_t k = 0; k < std::min(scores.size(), most_told_outputs); ++k) {
    if (!scores[k].rmse) return "";
    phrases.push_back(amount_text(results::default_measure(), scores[k].rmse) + " for " +
                      column_words(dataset.outputs[k]));
  }
  return listed(phrases);
}

std::string all_scored_names(const results::Dataset& dataset) {
  if (dataset.outputs.empty()) return scored_name(dataset, 0);
  if (dataset.outputs.size() > most_told_outputs)
    return fmt::format("the {} outputs", dataset.outputs.size());
  std::vector<std::string> names;
  for (const std::string& output : dataset.outputs) names.push_back(column_words(output));
  return listed(names);
}

}  // namespace

std::string span_of(const results::Dataset& dataset, std::ptrdiff_t rows) {
  std::vector<std::pair<double, const char*>> units{{1, "row"}};
  auto rest = static_cast<double>(rows);
  if (const auto& step = dataset.step) {
    rest *= step->length;
    units = {{604800, "week"}, {86400, "day"}, {3600, "hour"}, {60, "minute"}, {1, "second"}};
    if (step->in_months) units = {{12, "year"}, {1, "month"}};
  }
  std::vector<std::string> parts;
  for (const auto& [length, name] : units) {
    const double count = length == 1 ? rest : std::floor(rest / length);
    if (count > 0) parts.push_back(fmt::format("{:g} {}{}", count, name, count == 1 ? "" : "s"));
    rest -= count * length;
  }
  return listed(parts);
}

std::string amount_text(const results::Measure& measure, std::optional<double> score) {
  if (measure.counts_errors()) return significant(100 * score.value_or(0), 2) + "%";
  return (score >= 1000 && score < 1e12 ? grouped(score) : significant(score, 3)) +
         unit_text(measure);
}

std::vector<std::string> inputs_of_same_row(const results::Dataset& dataset,
                                            const results::Entry& entry) {
  std::vector<std::string> names;
  for (const std::string& term : entry.view.inputs) {
    std::string read = term.substr(0, std::min(term.find(" - "), term.find(" = ")));
    if (held_words(read))
      read = read.substr(read.find('(') + 1, read.rfind(')') - read.find('(') - 1);
    const Lagged column = split_lag(read);
    const bool is_target =
        column.column == dataset.target || std::ranges::count(dataset.outputs, column.column) > 0;
    const bool is_known = std::ranges::count(dataset.task.known, column.column) > 0;
    const std::string name = column_words(column.column);
    if (!calendar_words(term) && !is_target &&
        (is_known || (dataset.horizon == 0 && column.lag == 0)) &&
        std::ranges::count(names, name) == 0)
      names.push_back(name);
  }
  return names;
}

std::string column_words(const std::string& name) {
  return name.find_first_not_of("0123456789") == std::string::npos ? "column " + name : name;
}

std::string scored_name(const results::Dataset& dataset, std::size_t output) {
  if (dataset.outputs.empty())
    return column_words(dataset.truth.empty() ? dataset.target : dataset.truth);
  return column_words(dataset.outputs[output]);
}

InputWords input_in_words(const results::Dataset& dataset, const std::string& term) {
  if (const auto calendar = calendar_words(term)) return *calendar;
  if (const auto held = held_words(term)) return *held;
  if (const std::size_t minus = term.find(" - "); minus != std::string::npos) {
    const Lagged newer = split_lag(term.substr(0, minus));
    const Lagged older = split_lag(term.substr(minus + 3));
    if (newer.column == older.column && older.lag > newer.lag)
      return {"the change in " + lag_in_words(dataset, newer)};
  }
  if (const std::size_t equals = term.find(" = "); equals != std::string::npos) {
    const Lagged column = split_lag(term.substr(0, equals));
    return {lag_in_words(dataset, column), " is " + term.substr(equals + 3)};
  }
  const Lagged column = split_lag(term);
  return {lag_in_words(dataset, column)};
}

std::vector<std::size_t> inputs_by_influence(const results::Entry& entry) {
  const results::Curve& influence = entry.influence;
  std::vector<std::size_t> order(influence.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t i) { return !std::isfinite(influence[i]); });
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return influence[i]; });
  return order;
}

std::string tell_typical_error(const results::Dataset& dataset, const results::Placings& placings) {
  const results::Measure& measure = *placings.measure;
  const results::Placing& best = placings.rows.front();
  if (!dataset.excerpt || dataset.sweep || !best.score) return "";
  if (measure.is_in_decibels() && !is_mean_nmse(dataset, measure)) return "";
  const std::string target = all_scored_names(dataset);
  std::string ahead = dataset.horizon > 0 ? " " + span_of(dataset, dataset.horizon) + " ahead" : "";
  if (const auto first = static_cast<std::ptrdiff_t>(dataset.task.first_lead); first > 0)
    ahead = " " + span_of(dataset, first) + " to" + ahead;
  const std::string opening =
      fmt::format("{} {} {}{} best", best.entry->label,
                  dataset.task.given > 0 ? "simulates" : "predicts", target, ahead);
  if (measure.counts_errors())
    return fmt::format("{}: it is wrong {} of the time.", opening,
                       amount_text(measure, best.score));
  if (measure.traits.is_relative)
    return fmt::format("{}: its typical error is {} of the signal.", opening,
                       amount_text(measure, best.score));
  if (!dataset.outputs.empty()) {
    const std::string errors = errors_of_outputs(dataset, *best.entry);
    if (errors.empty()) return "";
    return fmt::format("{} overall: its typical error is {}, each in its own units.", opening,
                       errors);
  }
  return fmt::format("{}: its typical error is {}, in the units of {}.", opening,
                     amount_text(measure, best.score), target);
}

std::string tell_plain_gain(const results::Dataset& dataset, const results::Placings& placings,
                            const results::Placing& winner, const results::Placing& naive) {
  const results::Measure& measure = *placings.measure;
  const double share = 100 * (1 - measure.size_of(winner.score.value_or(0)) /
                                      measure.size_of(naive.score.value_or(1)));
  const std::string less = share > 99 && share < 100 ? "over 99%" : fmt::format("{:.0f}%", share);
  const char* doubt = naive.verdict == results::Verdict::unclear ? ", though not surely" : "";
  if (!dataset.outputs.empty() && !measure.counts_errors() && !measure.traits.is_relative)
    return fmt::format("Taken together, that is {} less than the error of the naive guess, {}{}.",
                       less, naive.entry->label, doubt);
  return fmt::format("That is {} less than the {} of the naive guess, {}{}.", less,
                     amount_text(measure, naive.score), naive.entry->label, doubt);
}

std::string tell_main_inputs(const results::Dataset& dataset, const results::Entry& entry) {
  constexpr std::size_t most_named = 3;
  const std::vector<std::size_t> order = inputs_by_influence(entry);
  std::vector<std::string> subjects;
  for (const std::size_t i : order) {
    const std::string subject = input_in_words(dataset, entry.view.inputs[i]).subject;
    if (entry.influence[i] > 0.1 * entry.influence[order[0]] && subjects.size() < most_named &&
        std::ranges::count(subjects, subject) == 0)
      subjects.push_back(subject);
  }
  if (subjects.empty()) return "";
  return fmt::format("{} goes mostly by {}.", entry.label, listed(subjects));
}

}  // namespace kafbench::reports
