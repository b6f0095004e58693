// The makers of a report's parts, and what they share.
#pragma once

#include <reports/wording.hpp>
#include <results/league.hpp>
#include <results/significance.hpp>

#include "document.hpp"

namespace kafbench::reports {

/// One dataset, with what several of its blocks need.
struct Subject {
  Subject(const results::Results& all, const results::Dataset& one, const Legend& keys);

  const results::Results& results;
  const results::Dataset& dataset;
  const Legend& legend;
  results::Placings placings;
  double variance;

  [[nodiscard]] Series series_of(const results::Entry& entry) const { return legend.own(entry); }
  [[nodiscard]] const results::Placing& placing_of(const results::Entry& entry) const;
  [[nodiscard]] const results::Measure& measure() const { return *placings.measure; }
  [[nodiscard]] bool is_by_rmse() const { return &measure() == &results::default_measure(); }
  /// What is set against costs: the score, or under the RMSE its level. NaN if it has none.
  [[nodiscard]] double accuracy(const results::Placing& row) const;
  [[nodiscard]] std::string accuracy_name() const;
  [[nodiscard]] std::string accuracy_text(const results::Placing& row) const;
  /// Whether it has one that an axis can hold without flattening the others.
  [[nodiscard]] bool has_accuracy(const results::Placing& row) const;
  /// "NMSE (dB)", or "MSE (dB)" if the targets are constant.
  [[nodiscard]] std::string level_name() const;
  /// The score on that scale. NaN if it has none.
  [[nodiscard]] double level(const results::Summary& summary) const;
  /// What the suite asks its curves to show: "NMSE" or "MSE".
  [[nodiscard]] std::string error_name() const;
  /// A mean squared error, or a score, as that. Both are in decibels.
  [[nodiscard]] double error_db(double mse) const;
  [[nodiscard]] double error_db(const results::Summary& summary) const;
  /// Whether it has a level that an axis can hold without flattening the others.
  [[nodiscard]] bool is_on_scale(const results::Placing& row) const;
  /// A row that starts with the entry's label.
  [[nodiscard]] Table::Row row_for(const results::Entry& entry) const;
};

/// An axis that holds the finite values, with a margin. On a logarithmic one, the positive values.
Plot::Axis axis_around(std::string title, const std::vector<double>& values, bool logarithmic,
                       double margin = 0.04);

/// For charts that come once for each output. The first has the plain id.
std::string numbered_id(const std::string& id, std::size_t output);

/// A sentence, after a space, if only so many of the outputs have charts.
std::string first_outputs_caption(const results::Dataset& dataset, std::size_t charted);

std::vector<double> coordinates(const std::vector<Trace>& traces, double Point::*coordinate);

/// Rings these points, and steps down from the cheapest to the most accurate.
void add_front(std::vector<Plot::Tag> front, Plot& plot);

/// The series to draw where each entry has a line. Of a large sweep that is the best point and a
/// few others. Empty if it is all of them.
std::vector<Series> readable_lines(const Subject& subject);

// Each block is empty if the dataset has nothing for it.
Block ranking_block(const Subject& subject);
Block output_block(const Subject& subject);
Block series_block(const Subject& subject);
Block constellation_block(const Subject& subject);
Block spectrum_block(const Subject& subject);
Block prediction_block(const Subject& subject);
Block lead_block(const Subject& subject);
Block interval_block(const Subject& subject);
Block influence_block(const Subject& subject);
Block measures_block(const Subject& subject);
Block test_block(const Subject& subject);
Block parameter_sweep_block(const Subject& subject);
Block parameter_grid_block(const Subject& subject);
Block learning_block(const Subject& subject);
Block erle_block(const Subject& subject);
Block weight_block(const Subject& subject);
Block peak_block(const Subject& subject);
Block convergence_block(const Subject& subject);
Block calibration_block(const Subject& subject);
Block cost_block(const Subject& subject);
Block dictionary_block(const Subject& subject);
Block fit_block(const Subject& subject);
Block decorrelation_block(const Subject& subject);
std::vector<Block> tuning_blocks(const Subject& subject);
Block parameter_block(const Subject& subject);

/// For the points of a dataset's sweep: of one setting, and of two.
std::vector<Block> sweep_blocks(const std::vector<Subject>& subjects);
std::vector<Block> dataset_grid_blocks(const std::vector<Subject>& subjects);

/// Each has no blocks if there is nothing to say.
Section claims_section(const results::Results& results);
Section overall_section(const results::Results& results, const Legend& legend);

std::vector<Block> league_blocks(const results::League& league, const Legend& legend);
/// Any newcomers, and the leaders.
std::vector<const results::Entry*> leading_entries(const results::League& league);
/// Their series, and those of the references.
std::vector<Series> featured_series(const results::League& league, const Legend& legend);

void add_record(const results::Results& results, Document& document);

}  // namespace kafbench::reports
