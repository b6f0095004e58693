#include <fmt/chrono.h>

#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <reports/wording.hpp>
#include <results/summary.hpp>

namespace kafbench::reports {
namespace {

constexpr const char* missing = "–";

bool needs_exponent(double value) {
  return value != 0 && (std::abs(value) < 1e-4 || std::abs(value) >= 1e6);
}

int decimals_for(double value, int digits) {
  if (value == 0) return 0;
  return std::max(0, digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value)))));
}

std::string count(std::size_t value) { return grouped(static_cast<double>(value)); }

std::string short_number(double value) {
  return value == std::floor(value) && std::abs(value) < 1e9 ? fmt::format("{:.0f}", value)
                                                             : fmt::format("{:.4g}", value);
}

std::string multiple(double ratio) {
  return ratio >= 100 && ratio < 1e9 ? grouped(ratio) : significant(ratio, 2);
}

std::string describe_inputs(const results::View& view) {
  const bool has_terms = std::ranges::any_of(view.inputs, [](const std::string& name) {
    return name.find("[n") != std::string::npos || name.find(" = ") != std::string::npos;
  });
  const std::string names =
      view.inputs.size() > (has_terms ? 30 : 8)
          ? fmt::format("{} {} ({} to {})", view.inputs.size(), has_terms ? "inputs" : "columns",
                        view.inputs.front(), view.inputs.back())
          : fmt::to_string(fmt::join(view.inputs, ", "));
  // Columns without a header have numbers for names.
  const bool numbered = names.find_first_not_of("0123456789, ") == std::string::npos;
  const std::string columns = numbered ? "column " + names : names;
  return view.embedding == 1 ? columns
                             : fmt::format("the last {} values of {}", view.embedding, columns);
}

}  // namespace

std::string significant(std::optional<double> value, int digits) {
  if (!value || !std::isfinite(*value)) return missing;
  if (*value < 0) return "−" + significant(-*value, digits);
  if (needs_exponent(*value)) return fmt::format("{:.{}e}", *value, digits - 1);
  return fmt::format("{:.{}f}", *value, decimals_for(*value, digits));
}

std::string grouped(std::optional<double> value) {
  if (!value || !std::isfinite(*value)) return missing;
  std::string digits = fmt::format("{:.0f}", *value);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string decibels(std::optional<double> value) {
  if (!value || std::isnan(*value)) return missing;
  const std::string size = std::isinf(*value) ? "∞" : fmt::format("{:.2f}", std::abs(*value));
  return *value <= -0.005 ? "−" + size : size;
}

std::string duration(std::optional<double> nanoseconds) {
  if (!nanoseconds) return missing;
  if (*nanoseconds < 999.5) return fmt::format("{:.0f} ns", *nanoseconds);
  if (*nanoseconds < 999.5e3) return significant(*nanoseconds / 1e3, 3) + " µs";
  return significant(*nanoseconds / 1e6, 3) + " ms";
}

std::string memory_size(std::optional<double> bytes) {
  if (!bytes) return missing;
  if (*bytes < 999.5) return fmt::format("{:.0f} B", *bytes);
  return *bytes < 999.5e3 ? significant(*bytes / 1e3, 3) + " kB"
                          : significant(*bytes / 1e6, 3) + " MB";
}

std::string p_text(std::optional<double> p) {
  if (!p) return missing;
  if (*p < 1e-4) return "< 0.0001";
  // Two digits would show 0.0499 as the level itself.
  return significant(p, std::abs(*p - results::significance_level) < 0.001 ? 4 : 2);
}

std::string p_phrase(double p) { return (p < 1e-4 ? "p " : "p = ") + p_text(p); }

std::string score_text(const results::Measure& measure, std::optional<double> score) {
  return measure.is_in_decibels() ? decibels(score)
                                  : significant(score, measure.counts_errors() ? 3 : 4);
}

std::string score_phrase(const results::Measure& measure, std::optional<double> score) {
  return score_text(measure, score) + (score ? unit_text(measure) : "");
}

const char* unit_text(const results::Measure& measure) {
  if (measure.is_in_decibels()) return " dB";
  return std::string_view(measure.traits.label).ends_with("(%)") ? "%" : "";
}

bool is_mean_nmse(const results::Dataset& dataset, const results::Measure& measure) {
  return !dataset.outputs.empty() && &measure == &results::measure_called("nmse_db");
}

std::string measure_noun(const results::Dataset& dataset, const results::Measure& measure) {
  return std::string(is_mean_nmse(dataset, measure) ? "mean " : "") + measure.traits.noun;
}

std::string measure_label(const results::Dataset& dataset, const results::Measure& measure) {
  return std::string(is_mean_nmse(dataset, measure) ? "Mean " : "") + measure.traits.label;
}

std::string interval_text(const results::Measure& measure,
                          std::optional<results::Interval> interval) {
  if (!interval) return missing;
  return score_text(measure, interval->low) + " to " + score_text(measure, interval->high);
}

std::string measures_noun(const std::vector<results::Experiment>& experiments) {
  const results::Measure& first = results::measure_of(*experiments[0].datasets[0]);
  const bool is_shared = std::ranges::all_of(experiments, [&](const results::Experiment& one) {
    return &results::measure_of(*one.datasets[0]) == &first;
  });
  return is_shared ? first.traits.noun : "score";
}

std::string count_text(std::optional<results::Count> count) {
  return count ? grouped(count->errors) + " of " + grouped(count->decisions) : missing;
}

std::string gap_text(double gap) {
  if (std::isinf(gap)) return "infinitely many times";
  if (gap >= 0.995) return multiple(1 + gap) + " times";
  if (gap > 0 && gap < 0.0001) return "under 0.01%";
  // Two digits would show 5.04% as the limit of a tie itself.
  return significant(100 * gap, std::abs(gap - results::tie_gap) < 0.0005 ? 3 : 2) + "%";
}

std::string gap_figure(std::optional<double> gap) {
  if (!gap) return missing;
  if (*gap >= 0.995) return "× " + (std::isinf(*gap) ? "∞" : multiple(1 + *gap));
  return *gap > 0 && *gap < 0.0001 ? "< 0.01%" : "+" + gap_text(*gap);
}

std::string behind_text(const results::Dataset& dataset, const results::Placing& placing) {
  if (!placing.runs_behind) return missing;
  return fmt::format("{} of {}", count(*placing.runs_behind), count(dataset.protocol.runs));
}

std::string capitalised(std::string text) {
  text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  return text;
}

std::string listed(std::vector<std::string> names) {
  if (names.size() > 6) {
    names[5] = fmt::format("{} more", names.size() - 5);
    names.resize(6);
  }
  if (names.size() < 2) return names.empty() ? "" : names[0];
  return fmt::format("{} and {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back());
}

std::string with_spread(std::optional<double> value, std::optional<double> spread) {
  if (!value || !spread || *spread == 0 || !std::isfinite(*value)) return significant(value, 5);
  if (needs_exponent(*value)) return significant(value, 5) + " ± " + significant(spread, 2);
  return fmt::format("{0:.{2}f} ± {1:.{2}f}", *value, *spread, decimals_for(*value, 5));
}

std::string step_time(std::optional<double> nanoseconds, const results::Plugin& plugin) {
  return duration(nanoseconds) + (nanoseconds && plugin.is_interpreted() ? " †" : "");
}

std::string interpreted_caution(const results::Results& results, const results::Dataset& dataset) {
  const bool has_any = std::ranges::any_of(dataset.entries, [&](const results::Entry& entry) {
    return results.plugin_of(entry).is_interpreted() && status_of(entry) == results::Status::ok;
  });
  return has_any ? " † marks the processor time of interpreted code. It is mostly the "
                   "interpreter's, and does not compare with that of native plugins."
                 : "";
}

std::string date_text(double time, bool with_time_of_day) {
  const std::tm parts = fmt::gmtime(static_cast<std::time_t>(std::floor(time)));
  return with_time_of_day ? fmt::format("{:%F %T}", parts) : fmt::format("{:%F}", parts);
}

std::string value_text(const results::Value& value) {
  if (const auto* number = std::get_if<double>(&value)) {
    // Four digits would show 0.99999 as 1.
    return *number > 0.999 && *number < 1 ? fmt::format("{:.7g}", *number) : short_number(*number);
  }
  if (const auto* flag = std::get_if<bool>(&value)) return fmt::to_string(*flag);
  if (const auto* text = std::get_if<std::string>(&value)) return '"' + *text + '"';
  const auto& list = std::get<std::vector<double>>(value);
  if (list.size() > longest_list_shown) return fmt::format("{} numbers", list.size());
  std::vector<std::string> items(list.size());
  std::ranges::transform(list, items.begin(), [](double item) { return short_number(item); });
  return fmt::format("[{}]", fmt::join(items, ", "));
}

const char* against_the_truth(const results::Dataset& dataset) {
  return dataset.truth.empty() ? "" : " against the true signal";
}

std::string describe_task(const results::Dataset& dataset, const results::View& view) {
  std::string text =
      "Predicts " + describe_inputs({.inputs = dataset.outputs.empty() ? std::vector{dataset.target}
                                                                       : dataset.outputs});
  const results::Task& task = dataset.task;
  if (dataset.horizon == 1) text += ", one step ahead,";
  if (dataset.horizon > 1)
    text += fmt::format(", {}{} steps ahead,",
                        task.first_lead > 0 ? fmt::format("{} to ", task.first_lead) : "",
                        dataset.horizon);
  if (dataset.horizon < 0)
    text += fmt::format(", {} step{} before the newest input,", -dataset.horizon,
                        dataset.horizon == -1 ? "" : "s");
  text += " from " + describe_inputs(view);
  if (dataset.zero_padded && view.embedding > 1) text += ", with zeros before the start";
  text += '.';
  if (!task.known.empty())
    text += fmt::format(" {} known ahead, so {} terms count from the target's row.",
                        listed(task.known) + (task.known.size() == 1 ? " is" : " are"),
                        task.known.size() == 1 ? "its" : "their");
  if (task.low || task.high)
    text += fmt::format(" Predictions are held within [{}, {}].", task.low.value_or(-HUGE_VAL),
                        task.high.value_or(HUGE_VAL));
  if (!dataset.truth.empty())
    text += fmt::format(" It is scored against the truth, {}, which is never learned.",
                        describe_inputs({.inputs = {dataset.truth}}));
  std::vector<std::string> swaps;
  for (const auto& [column, other] : dataset.test_columns)
    swaps.push_back(fmt::format("{} in place of {}", other, column));
  if (!swaps.empty()) text += fmt::format(" The test set has {}.", fmt::join(swaps, ", and "));
  if (!dataset.time.empty()) text += fmt::format(" The time is {}.", dataset.time);
  if (!dataset.group.empty())
    text += fmt::format(" Each {} is a series of its own.", dataset.group);
  return text + describe_transforms(dataset, view);
}

std::string describe_transforms(const results::Dataset& dataset, const results::View& view) {
  const char* known =
      dataset.protocol.kind == results::ProtocolKind::online ? "unscored" : "training";
  std::string text;
  if (view.difference) text += " Inputs and target are differences.";
  const char* target = dataset.outputs.empty() ? "The target" : "Each target";
  if (view.target_difference) text += fmt::format(" {} is learned as its change.", target);
  if (view.standardize)
    text += fmt::format(" Inputs are standardised on the {} samples{}.", known,
                        view.input_weights.empty() ? "" : ", and then weighted");
  if (!view.standardize && !view.input_weights.empty()) text += " Inputs are weighted.";
  if (view.center_target)
    text += fmt::format(" {} is centred on the {} samples' {}.", target, known,
                        view.center_is_median ? "median" : "mean");
  if (!view.per_series.empty())
    text += fmt::format(" Each series has a unit of its own for {}.", listed(view.per_series));
  if (view.skips_outliers) text += " An isolated wild value is scored, but not learned.";
  return text;
}

std::string describe_own_inputs(const results::Results& results, const results::Dataset& dataset,
                                const results::Entry& entry) {
  if (results.plugin_of(entry).is_baseline.value_or(false)) return "";
  std::vector<std::string> phrases;
  const auto names_without = [](std::vector<std::string> names,
                                const std::vector<std::string>& except) {
    std::erase_if(names, [&](const auto& name) { return std::ranges::count(except, name) > 0; });
    return names;
  };
  constexpr std::size_t most_named = 4;
  if (const auto more = names_without(entry.view.inputs, dataset.view.inputs); !more.empty())
    phrases.push_back(more.size() > most_named ? fmt::format("{} further inputs", more.size())
                                               : describe_inputs({.inputs = more}) + " as well");
  if (const auto fewer = names_without(dataset.view.inputs, entry.view.inputs); !fewer.empty())
    phrases.push_back(fewer.size() > most_named
                          ? fmt::format("all but {} of the usual inputs", fewer.size())
                          : "the usual inputs without " + describe_inputs({.inputs = fewer}));
  if (const std::size_t lags = entry.view.embedding; lags != dataset.view.embedding)
    phrases.push_back(lags == 1 ? "no embedding" : fmt::format("{} rows at a time", lags));
  // A difference is taken from the last target, so it hands that over.
  const auto is_differenced = [](const results::View& view) {
    return view.difference || view.target_difference;
  };
  if (is_differenced(entry.view) != is_differenced(dataset.view))
    phrases.emplace_back(is_differenced(entry.view) ? "differences" : "no differences");
  return phrases.empty() ? "" : "given " + listed(phrases);
}

namespace {

std::string describe_rows_in_use(const results::Origin& origin) {
  const std::string rows = origin.text("rows");
  const std::string test = origin.test_set();
  if (test.empty()) return rows.empty() ? "" : fmt::format(" It uses rows {} of the file.", rows);
  return fmt::format("{} The test set is {}. No lag reaches from it into the training rows.",
                     rows.empty() ? "" : fmt::format(" The training rows are {}.", rows), test);
}

}  // namespace

std::string describe_protocol(const results::Dataset& dataset) {
  const auto& [kind, runs, samples, unscored] = dataset.protocol;
  std::string text;
  if (kind == results::ProtocolKind::online) {
    text = fmt::format("Online: each of {} samples is predicted, then learned", count(samples));
    if (dataset.task.first_lead > 0 && dataset.task.delay == 0) {
      text += " as many steps later as its lead";
    } else if (dataset.delay() > 1) {
      text += fmt::format(" {} steps later", dataset.delay());
    }
    text += unscored == 0 ? ". All are scored (skip = 0)."
                          : fmt::format(". The first {} are not scored (skip = {}).",
                                        count(unscored), unscored);
  } else {
    text =
        fmt::format("{}: learns from {} samples, freezes, and is scored on the other {}.",
                    kind == results::ProtocolKind::five_by_two ? "5×2 cross-validation" : "Holdout",
                    count(unscored), count(samples - unscored));
    if (dataset.delay() > 1 && dataset.origin.test_set().empty())
      text += " The last training targets come too late to be learned.";
  }
  if (dataset.task.first_lead > 0)
    text += " Each lead has a model of its own, and all have the same parameters.";
  if (dataset.task.given > 0)
    text += fmt::format(
        " The test is a free run: after the first {} targets, a model's own predictions stand in "
        "for them.",
        count(dataset.task.given));
  text += describe_rows_in_use(dataset.origin);
  if (runs == 1) return text;
  if (!results::has_one_stream(dataset))
    return fmt::format(
        "{} {} runs{}.", text, count(runs),
        kind == results::ProtocolKind::five_by_two ? "" : ", each on data of its own");
  std::vector<std::string> randomised;
  for (const results::Entry& entry : dataset.entries) {
    if (results::runs_differ(entry)) randomised.push_back(entry.label);
  }
  if (randomised.empty())
    return text +
           " Every repetition had the same samples and the same results, so they count as one run.";
  return fmt::format("{} The same samples are repeated with {} seeds, which changes only {}.", text,
                     count(runs), listed(randomised));
}

}  // namespace kafbench::reports
