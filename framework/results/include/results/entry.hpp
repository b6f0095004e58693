// What one algorithm has done on one dataset.
#pragma once

#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <results/figures.hpp>
#include <results/kinds.hpp>
#include <results/named_values.hpp>
#include <results/task.hpp>
#include <string>
#include <vector>

namespace kafbench::results {

/// A value for each bin of a run. It is NaN from the bin in which a run stopped.
using Curve = std::vector<double>;

/// How well a predictive variance fits the scored errors, taken as that of a Gaussian.
struct Calibration {
  double coverage = 0;     ///< the share of targets inside the central 95% interval
  double log_density = 0;  ///< the mean, in nats; NaN if a variance was not positive and finite
};

/// How one trial ended. The measurements mean something only if its status is ok.
struct Outcome {
  Status status = Status::ok;
  std::string cause;
  std::optional<std::size_t> stopped_at;  ///< the sample, from 0
  std::size_t scored = 0;
  double mse = 0;              ///< NaN for a call that sets only msd
  double target_variance = 0;  ///< of the scored targets
  std::optional<double> atoms;
  std::optional<double> multiplications;  ///< per learning step
  double ns_per_sample = 0;               ///< inside the plugin, per learning step
  std::string instruction_set;
  std::optional<double> bytes;  ///< that the final model keeps between steps
  std::optional<Calibration> calibration;
  /// The loss by each measure that applies, under Measure::Traits::figure. At horizon 0 it also has
  /// "echo_power", the mean square of the scored values.
  Figures figures;
};

/// The ceiling of an eigenvalue spread: 1 / ε², past which rounding hides the least eigenvalue.
inline constexpr double greatest_spread = 0x1p104;

/// One algorithm on one split of a dataset.
struct Run {
  std::uint64_t seed = 0;
  std::optional<double> scale;        ///< if a parameter needed it
  NamedValues parameters;             ///< those that had an effect
  NamedValues statistics;             ///< what the transforms subtracted and divided by
  std::optional<double> search_rmse;  ///< of the draw that tuning chose
  Curve spreads;                      ///< of the eigenvalues, at Dataset::checkpoints; may be empty
  Outcome outcome;
  std::optional<double> objective;  ///< that its plugin reached, as it estimated its parameters
};

/// A score from the literature.
struct Published {
  std::string label;
  std::string source;
  std::optional<double> rmse;
  std::optional<double> rmse_std;
  std::optional<double> mse_db;
};

/// How a suite wants an algorithm or a reference drawn and named.
struct Styling {
  std::string colour;  ///< RRGGBB; may be empty
  std::optional<Dash> dash;
  std::string latex_label;  ///< the only text that is passed to TeX as it is; may be empty
};

/// A curve that was not measured here, such as a theory's. It is drawn over those that were.
struct ReferenceLine {
  std::string label;
  std::string values;  ///< the end of that, if it is one of several, as " (step = 0.1)"
  std::string source;
  std::string setting;  ///< the swept one that x is a value of; empty if x counts samples
  Curve x;              ///< rising; empty for a level line, which suits either kind of chart
  Curve y;              ///< mean squares or rates, or the one level. At 0 the line has a gap.
  Curve smoothed;       ///< a formula's y, averaged as the learning curves are; may be empty
  Theorised curve = Theorised::mse;
  Styling styling;
};

/// What an algorithm was given.
struct View {
  std::vector<std::string> inputs;
  std::size_t embedding = 1;
  bool difference = false;
  bool standardize = false;
  bool center_target = false;
  bool target_difference = false;     ///< the target alone is a difference
  std::vector<double> input_weights;  ///< empty if all are 1
  bool center_is_median = false;
  bool skips_outliers = false;
  std::vector<std::string> per_series;  ///< the columns that each series has in its own unit

  bool operator==(const View&) const = default;
};

/// A parameter that was searched.
struct SearchedParameter {
  std::string name;
  std::string spacing;  ///< linear, log, near-one or list
  std::string range;    ///< in words
};

/// One point of a search.
struct Draw {
  std::vector<Value> values;  ///< for each axis
  double rmse = 0;            ///< NaN if it diverged or failed
  bool fine = false;          ///< from the second round
  bool chosen = false;
  std::optional<double> score;  ///< by the tuning's measure, if it has one

  /// It diverged or failed. A call that sets only msd has a score but no RMSE.
  [[nodiscard]] bool has_lost() const { return std::isnan(rmse) && !score; }
};

struct Search {
  std::vector<SearchedParameter> axes;
  std::vector<Draw> draws;  ///< for the first run
  std::size_t dropped = 0;  ///< draws that abridged results no longer hold

  [[nodiscard]] std::size_t draw_count() const { return draws.size() + dropped; }
};

/// A symmetric matrix with a row for each atom, over its largest entry. If it has more atoms than
/// `side`, each cell holds the largest in size of the entries that it covers.
struct HeatMap {
  std::size_t atoms = 0;
  std::size_t side = 0;
  std::vector<double> cells;
};

/// The largest squared error in a bin, over all runs.
struct Peak {
  double square = 0;  ///< NaN from the bin in which a run stopped
  std::size_t sample = 0;
};

/// An entry's place in a sweep of one parameter, or of two.
struct SweepPoint {
  std::string algorithm;  ///< the label that the points share
  std::string parameter;
  std::string second;               ///< may be empty
  std::vector<std::string> values;  ///< of each, as its label has them; empty in older results

  [[nodiscard]] bool has(const std::string& name) const {
    return name == parameter || name == second;
  }
};

/// Published code, run through a call. calls.hpp says what follows from these.
struct Call {
  std::string text;
  std::vector<std::string> sets;    ///< the names that its figures were taken from, such as y or e2
  std::vector<std::string> handed;  ///< the answers that it names: d_test, w_true
  Peeking peeking = Peeking::untested;
};

/// A curve in a file of abridged results; see abridged.hpp.
struct PackedCurve {
  double least = 0;  ///< of its positive values
  double greatest = 0;
  std::size_t width = 0;  ///< the letters for each value
  std::string letters;
};

/// One algorithm on one dataset.
struct Entry {
  std::string label;
  std::string plugin;
  View view;
  std::vector<std::string> given;  ///< the parameters that the suite set
  std::optional<Published> published;
  std::vector<Run> runs;
  Curve mse_curve;    ///< mean over the runs
  Curve atoms_curve;  ///< the same, at the end of each bin; empty without a dictionary
  Curve fit;          ///< the first run's final model on Scatter::grid; may be empty
  Curve count_curve;  ///< multiplications per step at Dataset::dictionary_sizes; may be empty
  std::optional<Search> search;
  std::optional<HeatMap> heat_map;  ///< the first run's final M^(−1/2) R M^(−1/2)
  std::vector<Peak> peaks;          ///< for each bin; may be empty
  /// The mean squared error in each of some equal stretches of the scored samples, as a mean over
  /// the runs. Tests along a stream need it. May be empty.
  Curve losses;
  std::optional<SweepPoint> sweep;
  bool follows_target = false;         ///< a baseline that learned every past target, frozen or not
  std::vector<std::string> estimated;  ///< the parameters that its plugin estimated
  /// The learning curve without its bins: the mean squared error in each stretch of `error_width`
  /// samples, over the runs. May be empty; see forget_errors().
  Curve errors;
  std::size_t error_width = 0;
  /// The mean squared error on the test set, over the runs, of the model that has learned each of
  /// `test_steps` samples. May be empty.
  Curve test_curve;
  std::vector<std::size_t> test_steps;
  Curve msd_curve;  ///< mean over the runs, at the end of each bin; may be empty
  Curve excerpt;    ///< its predictions for Dataset::excerpt; may be empty
  /// By how much shuffling each input moves the first run's final predictions. May be empty.
  Curve influence;
  bool is_newcomer = false;  ///< added by --with
  /// Any other curves that trials returned, by name, as means over the runs.
  std::map<std::string, Curve> curves;
  std::optional<Call> call;
  Styling styling;
  /// For some of its curves, the standard error of each point as a share of it. See bands.hpp.
  std::map<std::string, Curve> uncertainties;
  std::map<std::string, PackedCurve> packed;  ///< only on the way to and from such a file

  /// More than 1 if its plugin ran as a model for each output. Its costs are those of them all.
  std::size_t models = 1;
  bool is_by_parts = false;    ///< it was given complex values as their real and imaginary parts
  bool takes_complex = false;  ///< it was given them as they are
  std::size_t length = 0;      ///< L, the values in the input of one model; 0 in older results
  Curve constellation;         ///< its predictions for Dataset::constellation; may be empty
  Curve spectrum;              ///< of its errors, laid out as Spectra::target is; may be empty
  std::optional<Unfed> unfed;  ///< only the winner has one

  // In merged results.
  std::size_t execution = 0;             ///< an index into Results::executions
  std::vector<std::size_t> bin_edges;    ///< if they are not the dataset's
  std::vector<std::size_t> checkpoints;  ///< the same

  /// With the ends of its intervals, which `curves` has beside it.
  void drop_excerpt() {
    excerpt.clear();
    curves.erase("excerpt lower");
    curves.erase("excerpt upper");
  }

  /// The label of its sweep, or else its own.
  [[nodiscard]] const std::string& series() const { return sweep ? sweep->algorithm : label; }
};

}  // namespace kafbench::results
