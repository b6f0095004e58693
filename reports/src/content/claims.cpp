#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <reports/claims.hpp>
#include <results/verdicts.hpp>

#include "subject.hpp"

namespace kafbench::reports {
namespace {

std::string figure_text(const results::Claim& claim, std::optional<double> value) {
  if (!value) return "no result";
  if (results::is_in_decibels(claim.measure)) return decibels(value) + " dB";
  if (const results::Measure* measure = results::find_measure(claim.measure))
    return significant(value, measure->counts_errors() ? 3 : 5) + unit_text(*measure);
  return claim.measure == "spread" ? significant(value, 2) : grouped(value);
}

std::string against_reference(const results::Comparison& comparison) {
  const double gap = std::abs(comparison.value.value_or(0) - comparison.other_value.value_or(0));
  std::string text = fmt::format("is {} dB from the reference, {} dB", decibels(gap),
                                 decibels(comparison.other_value));
  if (comparison.range.size() != 2 || gap <= comparison.margin) return text;
  return fmt::format("{}, which lies {} the range of the runs, {} to {} dB", text,
                     comparison.holds.value_or(false) ? "within" : "outside",
                     decibels(comparison.range[0]), decibels(comparison.range[1]));
}

std::string against_limit(const results::Claim& claim, const results::Comparison& comparison) {
  const bool has_reference = comparison.other == "reference";
  if (has_reference && comparison.value) return against_reference(comparison);
  std::string limit = figure_text(claim, comparison.other_value);
  if (comparison.margin && !has_reference)
    limit = with_spread(comparison.other_value, comparison.margin);
  if (!comparison.other.empty()) limit = fmt::format("the {} {}", comparison.other, limit);
  if (!comparison.holds) return "cannot be set against " + limit;
  if (comparison.margin) return (*comparison.holds ? "is within " : "is outside ") + limit;
  return (*comparison.holds ? "is at most " : "is above ") + limit;
}

// Long lists of rivals are given as a count, with the names of those that were not beaten.
std::string against_rivals(const results::Claim& claim,
                           const std::vector<results::Comparison>& all) {
  std::vector<std::string> beaten;
  std::vector<std::string> others;
  for (const results::Comparison& comparison : all) {
    (comparison.holds.value_or(false) ? beaten : others)
        .push_back(
            fmt::format("{} ({})", comparison.other, figure_text(claim, comparison.other_value)));
  }
  if (beaten.empty()) {
    return others.size() > 3 ? fmt::format("beats none of {}", others.size())
                             : fmt::format("does not beat {}", fmt::join(others, " or "));
  }
  std::string text = all.size() > 3 ? fmt::format("beats {} of {}", beaten.size(), all.size())
                                    : fmt::format("beats {}", fmt::join(beaten, " and "));
  if (!others.empty() && others.size() <= 3)
    text += fmt::format(", but not {}", fmt::join(others, " or "));
  return text;
}

}  // namespace

const char* verdict(const results::Claim& claim) {
  if (!claim.holds) return "undecided";
  return *claim.holds ? "holds" : "fails";
}

std::vector<std::string> evidence(const results::Claim& claim) {
  std::vector<std::string> sentences;
  if (claim.samples.size() == 2) {
    const std::string stretch =
        claim.samples[1] == claim.samples[0] + 1
            ? fmt::to_string(claim.samples[0])
            : fmt::format("{} to {}", claim.samples[0], claim.samples[1] - 1);
    const char* measure = claim.measure == "rmse" ? "RMSE" : "MSE";
    sentences.push_back(claim.on_test_curve
                            ? fmt::format("By the test {} after {} samples:", measure, stretch)
                            : fmt::format("By the {} of samples {}:", measure, stretch));
  }
  for (auto first = claim.comparisons.begin(); first != claim.comparisons.end();) {
    const auto end = std::find_if(first, claim.comparisons.end(), [&](const auto& other) {
      return other.subject != first->subject;
    });
    sentences.push_back(fmt::format(
        "{} ({}) {}.", first->subject, figure_text(claim, first->value),
        claim.has_rivals ? against_rivals(claim, {first, end}) : against_limit(claim, *first)));
    first = end;
  }
  return sentences;
}

Section claims_section(const results::Results& results) {
  using Kind = Table::Column::Kind;
  Table table{.id = "verdicts",
              .caption =
                  "Claims and their verdicts. Each is computed from the run of its own suite. "
                  "“Beats” compares the "
                  "figures as they stand; the rankings have the tests of significance.",
              .columns = {{"Verdict", Kind::text}, {"Claim", Kind::prose}}};
  std::size_t held = 0;
  for (const results::Dataset& dataset : results.datasets) {
    for (const results::Claim& claim : dataset.claims) {
      held += claim.holds.value_or(false) ? 1 : 0;
      Cell text = cell(claim.text, Span::Kind::strong);
      if (!claim.source.empty()) text.spans.push_back({claim.source + ".", Span::Kind::muted});
      if (results.datasets.size() > 1)
        text.spans.push_back({"On " + dataset.label + ".", Span::Kind::muted});
      text.spans.push_back({fmt::to_string(fmt::join(evidence(claim), " ")), Span::Kind::aside});
      const Span::Kind kind = claim.holds.value_or(false) ? Span::Kind::good : Span::Kind::problem;
      table.rows.push_back({{cell(verdict(claim), claim.holds ? kind : Span::Kind::muted), text}});
    }
  }
  if (table.rows.empty()) return {};
  return {"claims",
          fmt::format("Claims: {} of {} hold", held, table.rows.size()),
          {{.tables = {table}}}};
}

}  // namespace kafbench::reports
