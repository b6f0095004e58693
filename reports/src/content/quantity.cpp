#include "quantity.hpp"

#include <numeric>
#include <results/bands.hpp>

namespace kafbench::reports {

std::string Quantity::id() const {
  if (measure == nullptr || is_error()) return is_error() ? "sweep" : "erle";
  std::string words = measure->traits.figure;
  std::ranges::replace(words, '_', '-');
  return words;
}

std::string Quantity::name(const Subject& subject) const {
  if (measure == nullptr || is_error()) return is_error() ? subject.error_name() : "ERLE";
  const std::string label = measure_label(subject.dataset, *measure);
  return is_rate() ? capitalised(measure->traits.noun) : label.substr(0, label.find(" (dB)"));
}

std::optional<double> Quantity::figure(const Subject& subject, const results::Placing& row) const {
  if (measure == nullptr)
    return subject.dataset.presentation.shows_erle ? row.summary.erle_db : std::nullopt;
  if (!is_error()) return measure->score(*row.entry);
  return row.summary.rmse ? std::optional(subject.error_db(row.summary)) : std::nullopt;
}

std::optional<results::Interval> Quantity::band(const Subject& subject,
                                                const results::Placing& row) const {
  const std::optional<double> middle = figure(subject, row);
  if (!middle || !results::runs_differ(*row.entry)) return std::nullopt;
  if (measure != nullptr && !is_power())
    return (measure == &subject.measure() ? subject.placings
                                          : results::place(subject.dataset, *measure))
        .of(*row.entry)
        .interval;
  results::Curve powers;
  for (const results::Run& run : row.entry->runs) {
    const results::Outcome& outcome = run.outcome;
    double unit = is_error() && subject.error_name() == "NMSE" ? outcome.target_variance : 1;
    if (measure == nullptr) unit = outcome.figures.find("echo_power").value_or(1);
    powers.push_back((measure == nullptr ? outcome.mse : measure->loss_of(outcome).value_or(0)) /
                     unit);
  }
  const auto around = results::Bands(subject.dataset.protocol).around(powers);
  if (!around) return std::nullopt;
  const double mean =
      std::reduce(powers.begin(), powers.end()) / static_cast<double>(powers.size());
  const double down = 10 * std::log10(mean / around->low);
  const double up = 10 * std::log10(around->high / mean);
  return measure == nullptr ? results::Interval{*middle - up, *middle + down}
                            : results::Interval{*middle - down, *middle + up};
}

std::string Quantity::words(const Subject& subject, double figure) const {
  if (is_in_decibels(subject)) return decibels(figure);
  return is_power() ? significant(std::pow(10, figure / 10), 4) : score_text(*measure, figure);
}

std::vector<Quantity> quantities_of(const Subject& subject) {
  const bool ranks_by_error =
      Quantity{&subject.measure()}.is_nmse() && subject.error_name() == "NMSE";
  std::vector<Quantity> all;
  for (const results::Measure* measure : results::all_measures()) {
    if (measure == &subject.measure() ||
        (measure == &results::default_measure() && !ranks_by_error) ||
        measure->traits.source != results::Measure::Source::predictions)
      all.push_back({measure});
  }
  std::stable_partition(all.begin(), all.end(), [&](const Quantity& one) {
    return subject.is_by_rmse() ? one.is_rate() : one.measure == &subject.measure();
  });
  all.push_back({nullptr});
  return all;
}

}  // namespace kafbench::reports
