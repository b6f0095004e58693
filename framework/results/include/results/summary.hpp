#pragma once

#include <results/measure.hpp>

namespace kafbench::results {

/// An entry's figures over its runs. All are empty unless every run is ok, and a call that sets
/// only msd has no errors.
struct Summary {
  Status status = Status::ok;
  std::string problem;             ///< where and why the first bad run stopped
  std::optional<double> rmse;      ///< mean of the runs' RMSEs
  std::optional<double> rmse_std;  ///< their sample standard deviation; empty for one run
  std::optional<double> mse_db;    ///< of the mean of the runs' MSEs; −∞ if that is 0
  std::optional<double> nmse_db;   ///< each over its targets' variance first; empty if one is 0
  std::optional<double> atoms;
  std::optional<double> multiplications;
  std::optional<double> ns_per_sample;
  std::optional<double> spread;  ///< the median final eigenvalue spread
  std::optional<double> bytes;
  std::optional<double> coverage;
  std::optional<double> log_density;
  std::optional<double> erle_db;  ///< the mean echo power over the mean MSE

  [[nodiscard]] bool is_ok() const { return status == Status::ok; }
};

Summary summarize(const Entry& entry);
// Three of its parts, for those who need no more. A failure outweighs a divergence.
Status status_of(const Entry& entry);
std::string problem_of(const Entry& entry);
std::optional<double> mean_rmse(const Entry& entry);

/// One of Outcome::figures. Empty unless every run has it.
std::optional<double> mean_figure(const Entry& entry, std::string_view name);

/// Whether they have the same status and the same score.
bool end_alike(const Outcome& a, const Outcome& b);

/// False if all its runs ended alike, as when a file is repeated for an algorithm that draws
/// nothing.
bool runs_differ(const Entry& entry);
bool runs_differ(const Dataset& dataset);

/// The median over the runs at each checkpoint, on a logarithmic scale. NaN where any run has none.
Curve median_spreads(const Entry& entry);

/// The mean variance of the scored targets, which all algorithms share. 0 if no run finished.
double target_variance(const Dataset& dataset);

/// A mean squared error in decibels over that variance, or as it is if that is 0.
double level_db(double mse, double variance);

/// A published RMSE, or the one that a published MSE amounts to.
std::optional<double> published_rmse(const Published& figure);

struct Standing {
  const Entry* entry;
  Summary summary;
  std::optional<double> score;  ///< by the measure that ranks
};

/// The best first. Those without a score follow by their RMSE, and then those without that.
std::vector<Standing> ranking(const Dataset& dataset, const Measure& measure);
inline std::vector<Standing> ranking(const Dataset& dataset) {
  return ranking(dataset, measure_of(dataset));
}

/// Those by which some algorithm here has a score, and which the size of its errors need not show:
/// error rates and weight errors.
std::vector<const Measure*> telling_measures(const Dataset& dataset);

/// A measure that the suite did not name, and by which another algorithm wins.
struct Dissent {
  const Measure* measure;
  const Entry* winner;
  double score;
  std::optional<double> leader_score;  ///< of the one that the ranking has first
};

/// Among the telling measures. There are none if the suite names one.
std::vector<Dissent> dissents(const Dataset& dataset);

bool all_ok(const Results& results);

}  // namespace kafbench::results
