#pragma once

#include "subject.hpp"

namespace kafbench::reports {

/// What a chart of a sweep shows: a measure, or the ERLE. The RMSE is shown as the suite's error.
struct Quantity {
  const results::Measure* measure;  ///< null for the ERLE

  [[nodiscard]] bool is_error() const { return measure == &results::default_measure(); }
  [[nodiscard]] bool is_nmse() const { return measure == &results::measure_called("nmse_db"); }
  [[nodiscard]] bool is_rate() const { return measure != nullptr && measure->counts_errors(); }
  /// The suite chooses whether a power is shown in decibels.
  [[nodiscard]] bool is_power() const {
    return is_error() || (measure != nullptr && measure->is_in_decibels());
  }
  [[nodiscard]] bool is_in_decibels(const Subject& subject) const {
    return measure == nullptr || (is_power() && subject.dataset.presentation.in_decibels);
  }

  [[nodiscard]] std::string id() const;
  [[nodiscard]] std::string name(const Subject& subject) const;
  /// A power is in decibels here, however it is to be shown.
  [[nodiscard]] std::optional<double> figure(const Subject& subject,
                                             const results::Placing& row) const;
  /// The 95% interval of that, over the runs.
  [[nodiscard]] std::optional<results::Interval> band(const Subject& subject,
                                                      const results::Placing& row) const;
  [[nodiscard]] std::string words(const Subject& subject, double figure) const;
};

/// The one that ranks comes first, unless that is the RMSE and there is an error rate.
std::vector<Quantity> quantities_of(const Subject& subject);

}  // namespace kafbench::reports
