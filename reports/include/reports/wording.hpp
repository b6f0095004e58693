// Numbers and sentences as a reader sees them, on the page and in the terminal.
#pragma once

#include <results/significance.hpp>

namespace kafbench::reports {

// Each of these gives a dash for a number that is missing.

/// With this many significant digits, and an exponent only if it is very large or small.
std::string significant(std::optional<double> value, int digits);
/// A whole number with its thousands grouped.
std::string grouped(std::optional<double> value);
std::string decibels(std::optional<double> value);
/// In ns, µs or ms.
std::string duration(std::optional<double> nanoseconds);
/// In B, kB or MB.
std::string memory_size(std::optional<double> bytes);
/// Such as "0.032" or "< 0.0001".
std::string p_text(std::optional<double> p);
/// Such as "p = 0.032".
std::string p_phrase(double p);
/// A share by which one score exceeds another: such as "1.6%", or from twice on "3.2 times".
std::string gap_text(double gap);
/// The same for a table: "+1.6%" or "× 3.2".
std::string gap_figure(std::optional<double> gap);
/// Such as "9 of 10".
std::string behind_text(const results::Dataset& dataset, const results::Placing& placing);
/// Such as "5.1500 ± 0.0230".
std::string with_spread(std::optional<double> value, std::optional<double> spread);

/// As a table has it: decibels without their unit.
std::string score_text(const results::Measure& measure, std::optional<double> score);
/// As a sentence has it.
std::string score_phrase(const results::Measure& measure, std::optional<double> score);
std::string interval_text(const results::Measure& measure,
                          std::optional<results::Interval> interval);
/// Whether it is the NMSE, and there are several outputs to average that over.
bool is_mean_nmse(const results::Dataset& dataset, const results::Measure& measure);
/// Its noun, which says so.
std::string measure_noun(const results::Dataset& dataset, const results::Measure& measure);
/// The same of its label.
std::string measure_label(const results::Dataset& dataset, const results::Measure& measure);
/// " dB", "%" or nothing, for after a score.
const char* unit_text(const results::Measure& measure);
/// That of their measure, or "score" if they have several.
std::string measures_noun(const std::vector<results::Experiment>& experiments);
/// Such as "4 of 2,000".
std::string count_text(std::optional<results::Count> count);

/// From seconds since 1970.
std::string date_text(double time, bool with_time_of_day);

/// As a suite would write it, but rounded to four digits.
std::string value_text(const results::Value& value);
/// A longer list, such as a measured response, is shown by its length.
constexpr std::size_t longest_list_shown = 20;

/// With its first letter a capital.
std::string capitalised(std::string text);

/// "A, B and C". Past six, the rest are counted.
std::string listed(std::vector<std::string> names);

/// " against the true signal", if that is what is scored; or else nothing.
const char* against_the_truth(const results::Dataset& dataset);

/// What is predicted from what.
std::string describe_task(const results::Dataset& dataset, const results::View& view);
/// The end of that alone, with a space before each sentence.
std::string describe_transforms(const results::Dataset& dataset, const results::View& view);
/// How the data that an algorithm saw differ from the dataset's, such as "given z as well". Empty
/// if they do not, and for a baseline.
std::string describe_own_inputs(const results::Results& results, const results::Dataset& dataset,
                                const results::Entry& entry);
/// What an error is, of complex values or of several outputs. Empty for one real target.
std::string describe_errors(const results::Dataset& dataset);
/// Which algorithms ran on real and imaginary parts, or as several models. Empty if none did.
std::string describe_models(const results::Results& results, const results::Dataset& dataset);
/// How it is scored.
std::string describe_protocol(const results::Dataset& dataset);
/// How parameters were chosen. Empty if none were.
std::string describe_tuning(const results::Dataset& dataset);
/// Where the intervals and the p-values come from.
std::string describe_test(const results::Dataset& dataset, const results::Placings& placings);

/// A duration, with a mark if the plugin is interpreted.
std::string step_time(std::optional<double> nanoseconds, const results::Plugin& plugin);
/// What that mark means, after a space. Empty if no score here has it.
std::string interpreted_caution(const results::Results& results, const results::Dataset& dataset);

}  // namespace kafbench::reports
