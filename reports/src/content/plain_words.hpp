// For a reader who has a file and a question, and knows no signal processing.
#pragma once

#include <results/significance.hpp>

namespace kafbench::reports {

/// Such as "1 week and 30 minutes".
std::string span_of(const results::Dataset& dataset, std::ptrdiff_t rows);
/// A score, to few digits.
std::string amount_text(const results::Measure& measure, std::optional<double> score);
/// The columns that an entry needs of the target's own row, or that are known ahead.
std::vector<std::string> inputs_of_same_row(const results::Dataset& dataset,
                                            const results::Entry& entry);

/// A column without a header has only its number.
std::string column_words(const std::string& name);
/// What is scored, or one of several outputs.
std::string scored_name(const results::Dataset& dataset, std::size_t output);

struct InputWords {
  std::string subject;  ///< such as "the time of day", or "level 2 hours earlier"
  std::string detail;   ///< that tells it from another of that subject, such as " (sine)"
};
/// A term such as "level[n-2]" or "sin(day)". Lags count back from the target.
InputWords input_in_words(const results::Dataset& dataset, const std::string& term);

/// The positions of its inputs, the most influential first.
std::vector<std::size_t> inputs_by_influence(const results::Entry& entry);

/// How far off the winner's predictions typically are. Empty unless the report shows predictions,
/// and ranks by a measure that can be put so.
std::string tell_typical_error(const results::Dataset& dataset, const results::Placings& placings);
/// Its lead over a baseline, whose score is the greater.
std::string tell_plain_gain(const results::Dataset& dataset, const results::Placings& placings,
                            const results::Placing& winner, const results::Placing& naive);
/// The inputs that it leans on most. Empty if that is not known.
std::string tell_main_inputs(const results::Dataset& dataset, const results::Entry& entry);

}  // namespace kafbench::reports
