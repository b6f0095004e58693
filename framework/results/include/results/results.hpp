// What a run of a suite leaves behind: all that a report needs. docs/outputs.md gives the file.
#pragma once

#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <results/entry.hpp>
#include <results/kinds.hpp>
#include <results/origin.hpp>
#include <string>
#include <vector>

namespace kafbench::results {

/// For data with one input: some scored samples of the first run.
struct Scatter {
  std::vector<double> inputs;
  std::vector<double> targets;
  std::vector<double> grid;
};

/// One real number of a sample's targets.
struct Lane {
  std::size_t output = 0;
  bool is_imaginary = false;  ///< then it follows the lane of its real part

  bool operator==(const Lane&) const = default;
  void serialize(auto& archive) { archive(output, is_imaginary); }
};

/// Some scored samples of the first run, in order.
struct Excerpt {
  bool has_dates = false;  ///< the times are seconds from 1970
  Curve times;             ///< or rows of the file, if it has none
  Curve targets;           ///< the lanes of each sample side by side, as in Entry::excerpt
  std::vector<std::size_t> overview;   ///< those that are spread over the whole run
  std::vector<std::size_t> close_up;   ///< if it is a series: stretches in which none is left out
  std::vector<std::size_t> breaks;     ///< those of these that start another stretch
  std::vector<Lane> lanes = {Lane()};  ///< of the first few outputs
};

/// The last scored samples of the first run, as points in the complex plane. For each sample, an
/// entry has the real and the imaginary part of its prediction of each of the first few outputs.
struct Constellation {
  std::size_t samples = 0;
  /// For each of those outputs, the two parts of each ideal symbol. It is empty for a target that
  /// is not made of symbols.
  std::vector<Curve> symbols;

  bool operator==(const Constellation&) const = default;
};

/// Power spectral densities over the scored samples, as means over the runs; see spectra.hpp.
struct Spectra {
  std::size_t length = 0;             ///< of a segment
  std::size_t segments = 0;           ///< in each run
  bool is_real = false;               ///< all the signals are, so negative frequencies add nothing
  std::optional<double> sample_rate;  ///< in Hz
  /// For each of the first few outputs in turn, what Welch::density() gives of its scored values.
  Curve target;

  [[nodiscard]] std::size_t outputs() const { return target.size() / length; }
};

/// A protocol, as it was resolved for one dataset.
struct ResolvedProtocol {
  ProtocolKind kind = ProtocolKind::online;
  std::size_t runs = 0;
  std::size_t samples = 0;   ///< in each run
  std::size_t unscored = 0;  ///< at the start of a run: skipped, or for training
};

/// The same for the tuning.
struct ResolvedTuning {
  TuningMethod method = TuningMethod::random;
  std::size_t draws = 0;
  bool on_test = false;
  std::size_t known = 0;       ///< otherwise a draw sees this many samples,
  std::size_t validation = 0;  ///< and is scored on the last of them
  bool against_truth = false;  ///< and not against the target
  std::string measure = "rmse";
  std::size_t pilot_runs = 0;  ///< if any, draws are scored on so many whole runs of their own
};

/// One figure against another. A figure is empty if its algorithm diverged or failed.
struct Comparison {
  std::string subject;
  std::optional<double> value;
  std::string other;  ///< a rival, "published", or empty for a bound
  std::optional<double> other_value;
  std::optional<double> margin;  ///< set if the two should agree
  std::optional<bool> holds;     ///< empty if it cannot be told
  std::vector<double>
      range;  ///< the least and the greatest of the runs, if that counts as agreeing
};

struct Claim {
  std::string text;
  std::string source;
  std::string measure = "rmse";      ///< one of claimable_figures()
  std::vector<std::size_t> samples;  ///< the first and the end of a stretch; empty for the score
  bool has_rivals = false;
  std::size_t needed = 1;               ///< how many of each subject's comparisons must hold
  std::vector<Comparison> comparisons;  ///< by subject
  std::optional<bool> holds;            ///< empty if it cannot be told
  bool on_test_curve = false;           ///< the stretch is of the test curve
};

/// A dataset's place in a sweep.
struct DatasetSweep {
  std::string experiment;  ///< the label that the points share
  std::string parameter;
  double value = 0;
  std::string second;  ///< a setting that is swept too; may be empty
  double second_value = 0;

  [[nodiscard]] bool has(const std::string& name) const {
    return name == parameter || name == second;
  }
};

/// How a suite wants its errors shown.
struct Presentation {
  bool is_normalised = true;  ///< NMSE, and not MSE
  bool in_decibels = true;
  std::size_t smoothing = 0;  ///< the samples in a trailing average; 0 for the bins
  bool shows_erle = false;
  bool shows_bands = false;
  std::vector<std::string> columns;  ///< of the ranking, from ranking_columns.hpp; may be empty
  // These two are empty where the data decide.
  std::optional<bool> shows_spectrum;
  std::optional<bool> shows_constellation;
  std::optional<double> sample_rate;  ///< in Hz
};

/// The time from one row to the next.
struct Step {
  double length = 0;  ///< in seconds, unless it is in months
  bool in_months = false;
};

/// Where the samples of a sound lie in time.
struct Sound {
  double sample_rate = 1;     ///< in Hz
  std::size_t first_row = 0;  ///< that of the first sample's target

  [[nodiscard]] double seconds_at(double sample) const {
    return (static_cast<double>(first_row) + sample) / sample_rate;
  }
};

/// What a dataset's algorithms are ranked by.
struct Ranking {
  std::string measure = "rmse";
  bool is_named = false;    ///< by the suite or the command
  std::size_t samples = 0;  ///< that the measure takes in, in each run
};

struct Dataset {
  std::string label;
  std::string description;
  std::string credit;
  Origin origin;
  std::string checksum;
  std::string target;
  View view;
  std::ptrdiff_t horizon = 0;
  bool zero_padded = false;
  std::size_t incomplete = 0;  ///< samples left out for a missing value
  ResolvedProtocol protocol;
  std::optional<ResolvedTuning> tuning;
  std::vector<std::uint64_t> data_seeds;  ///< for each run
  std::vector<std::string> notes;
  std::vector<std::size_t> bin_edges;    ///< bin i is the samples from edge i up to edge i + 1
  std::vector<std::size_t> changes;      ///< the first samples after known changes
  std::vector<std::size_t> checkpoints;  ///< the samples after which decorrelation was measured
  std::vector<std::size_t> dictionary_sizes;
  std::optional<Scatter> scatter;
  std::vector<Published> references;  ///< of methods that were not run
  std::vector<Entry> entries;
  std::vector<Claim> claims;
  std::string fingerprint;             ///< of the targets of every run, in order; may be empty
  std::optional<double> threshold_db;  ///< the NMSE that counts as converged, if the suite set it
  /// A checksum of the numbers in each column that was used, by name. One file can be read in many
  /// ways, so its own checksum does not settle them. Empty for a generator, and in older results.
  std::map<std::string, std::string> columns;
  std::string truth;  ///< what was scored in place of the target; may be empty
  std::map<std::string, std::string> test_columns;  ///< what stood for each in the test set
  std::vector<std::string>
      held;  ///< the variables that each test set took at their value at its step
  std::vector<std::string> weights;  ///< the true ones, as numbers or columns; may be empty
  std::vector<std::string> equations;
  std::map<std::string, Value> constants;
  bool is_drawn = false;  ///< each run has its own data; older results show that by their origin
  std::optional<DatasetSweep> sweep;
  Presentation presentation;
  std::string time;                    ///< the columns that ordered the rows; may be empty
  std::string group;                   ///< the column that parted the series; may be empty
  std::vector<std::string> giveaways;  ///< inputs of which the target is almost exactly a function
  std::optional<Excerpt> excerpt;
  std::string category;               ///< the kind of problem, such as forecasting; may be empty
  std::optional<double> target_code;  ///< a value of the target that probably means a missing one
  std::optional<Ranking> ranking;     ///< empty in results from before there was a choice
  std::vector<std::string> warnings;  ///< sentences for the headline
  std::vector<std::string> series;    ///< the names of a group's; see breakdown.hpp
  /// By their numbers, the samples that make most of some entry's loss, each as "row 7, where…".
  std::map<std::string, std::string> sample_names;
  std::optional<Sound> sound;
  std::vector<ReferenceLine> reference_lines;
  std::optional<Step> step;  ///< if the rows have dates, and the same step throughout
  /// The names of several targets, which `target` then lists. An entry has the curves "output mse"
  /// and "output nmse", with a value for each.
  std::vector<std::string> outputs;
  bool is_complex = false;  ///< some target is
  std::optional<Constellation> constellation;
  std::optional<Spectra> spectra;
  Task task;

  [[nodiscard]] std::size_t count_outputs() const { return outputs.empty() ? 1 : outputs.size(); }
  /// How many rows after its own prediction a target is known, at the longest lead.
  [[nodiscard]] std::ptrdiff_t delay() const {
    return task.delay > 0 ? static_cast<std::ptrdiff_t>(task.delay)
                          : std::max<std::ptrdiff_t>(horizon, 1);
  }

  /// Whether its searches chose by the test score, which every output must flag.
  [[nodiscard]] bool is_tuned_on_test() const { return tuning && tuning->on_test; }
  /// "validation", "pilot" or "test" after a search, "estimate" after that alone, and else empty.
  [[nodiscard]] const char* tuned_on(const Entry& entry) const {
    if (!entry.search || !tuning) return entry.estimated.empty() ? "" : "estimate";
    if (tuning->pilot_runs > 0) return "pilot";
    return tuning->on_test ? "test" : "validation";
  }
  [[nodiscard]] const std::vector<std::size_t>& edges_of(const Entry& entry) const {
    return entry.bin_edges.empty() ? bin_edges : entry.bin_edges;
  }
  [[nodiscard]] const std::vector<std::size_t>& checkpoints_of(const Entry& entry) const {
    return entry.checkpoints.empty() ? checkpoints : entry.checkpoints;
  }
};

struct Plugin {
  std::string version;
  std::string summary;
  std::string citation;
  std::string formula;              ///< for its multiplications; may be empty
  std::string checksum;             ///< of its library, or of its files
  std::optional<bool> is_baseline;  ///< whether it ignores its inputs
  std::string language = "native";  ///< or python, or matlab
  std::string runtime;              ///< the interpreter and its packages, with their versions
  std::vector<std::string> files;   ///< the names of the user's files that it ran
  std::string complex_formula;      ///< that of its complex models, in real multiplications

  /// Then its times are mostly the interpreter's, and do not compare with those of native code.
  [[nodiscard]] bool is_interpreted() const { return language != "native"; }
};

struct Machine {
  std::string processor;
  std::string system;
  std::size_t jobs = 0;
  std::string backend;     ///< local or slurm; empty means local
  std::size_t cached = 0;  ///< trials that an earlier run had finished

  [[nodiscard]] bool is_slurm() const { return backend == "slurm"; }
};

/// The user's own code, as a reader needs it to run the suite again in one folder.
struct Bundle {
  struct File {
    std::string place;  ///< in that folder
    std::string path;   ///< where it was read; empty once it is published
    std::string checksum;
  };

  std::vector<File> files;
  /// For each path that the suite or --with writes and that leads out of that folder, its place.
  std::map<std::string, std::string> moves;
  std::vector<std::string> data;  ///< the names of the other files that the run read
  bool is_published = false;      ///< the files are in code/, beside the report
};

/// One time that a suite was run.
struct Execution {
  std::string kafbench_version;
  std::string created;  ///< ISO 8601, in UTC
  Machine machine;
  std::string suite_name;
  std::string suite_text;
  std::uint64_t seed = 0;
  std::map<std::string, Plugin> plugins;
  std::vector<std::string> added;      ///< with --with
  std::string suite_version;           ///< may be empty
  std::vector<std::string> omissions;  ///< sentences on the optional parts that were left out
  std::string measure;                 ///< from --measure; may be empty
  bool is_abridged = false;            ///< see abridged.hpp
  std::optional<Bundle> bundle;        ///< empty in older results, and where it was not published
};

struct Results {
  std::string title;
  std::string description;
  std::vector<Execution> executions;  ///< one, unless results were merged
  std::vector<Dataset> datasets;

  [[nodiscard]] const Plugin& plugin_of(const Entry& entry) const {
    return executions.at(entry.execution).plugins.at(entry.plugin);
  }
};

}  // namespace kafbench::results
