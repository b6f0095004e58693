#include <cmath>
#include <stdexcept>

#include "measures/all.hpp"

namespace kafbench::results {

Exam::Power Exam::power(std::size_t output) const {
  Complex mean;
  double squares = 0;
  for (std::size_t n = first_scored; n < samples; ++n) {
    const Complex value = truth(n, output);
    const Complex change = value - mean;
    mean += change / static_cast<double>(n + 1 - first_scored);
    squares += (std::conj(change) * (value - mean)).real();
  }
  const double variance = squares / static_cast<double>(samples - first_scored);
  return {variance + std::norm(mean), variance};
}

std::optional<Scoring> Measure::set_up(const Exam& exam) const {
  return Scoring{traits.name, exam.first_scored, exam.samples};
}

std::optional<double> Measure::score(const Entry& entry) const {
  Tally tally;
  for (const Run& run : entry.runs) tally.add(*this, run.outcome);
  return tally.score(*this);
}

double Measure::size_of(double score) const {
  return is_in_decibels() ? std::pow(10, score / 20) : score;
}

double Measure::score_of_size(double size) const {
  return is_in_decibels() ? 20 * std::log10(size) : size;
}

// Where both fit exactly, all that is left is rounding, and their ratio can be anything.
bool Measure::is_rounding(double score, double other, double variance) const {
  const bool has_target_units = !is_in_decibels() && !counts_errors() && !traits.is_relative;
  const double exact = 1e-12 * (has_target_units ? std::sqrt(variance) : 1);
  return size_of(score) <= std::max(size_of(other) * (1 + rounding_gap), exact);
}

const Curve& Measure::stretches(const Entry& entry) const {
  static const Curve none;
  const auto found = entry.curves.find(losses_name());
  return found == entry.curves.end() ? none : found->second;
}

void Tally::add(const Measure& measure, const Outcome& outcome) {
  const auto found = outcome.status == Status::ok ? measure.loss_of(outcome) : std::nullopt;
  const double loss = found.value_or(std::nan(""));
  sum_ += measure.traits.scale == Measure::Scale::root ? std::sqrt(loss) : loss;
  variances_ += outcome.target_variance;
  ++runs_;
}

std::optional<double> Tally::score(const Measure& measure) const {
  const double mean = sum_ / runs_;
  if (!(mean >= 0)) return std::nullopt;
  return measure.is_in_decibels() ? 10 * std::log10(mean / measure.unit(variances_ / runs_)) : mean;
}

std::span<const Measure* const> all_measures() {
#define KAFBENCH_LIST_MEASURE(function) &function(),
  static const std::array all{KAFBENCH_MEASURES(KAFBENCH_LIST_MEASURE)};
  return all;
}

const Measure* find_measure(std::string_view name) {
  for (const Measure* measure : all_measures()) {
    if (measure->traits.name == name) return measure;
  }
  return nullptr;
}

const Measure& measure_called(std::string_view name) {
  if (const Measure* measure = find_measure(name)) return *measure;
  throw std::invalid_argument("there is no measure \"" + std::string(name) +
                              "\"; it may be from a newer kafbench");
}

std::vector<std::string> measure_names(bool for_tuning) {
  std::vector<std::string> names;
  for (const Measure* measure : all_measures()) {
    if (for_tuning || !measure->traits.is_for_tuning) names.emplace_back(measure->traits.name);
  }
  return names;
}

const Measure& default_measure() { return *all_measures()[0]; }

const Measure& measure_of(const Dataset& dataset) {
  return dataset.ranking ? measure_called(dataset.ranking->measure) : default_measure();
}

}  // namespace kafbench::results
