// A suite that has been checked against its plugins and its data. docs/suites.md gives the file.
#pragma once

#include <datasets/generators.hpp>
#include <host/blueprint.hpp>
#include <host/registry.hpp>
#include <pipeline/samples.hpp>
#include <pipeline/stacking.hpp>
#include <results/measure.hpp>
#include <results/verdicts.hpp>
#include <schedule/course.hpp>
#include <set>
#include <settings/node.hpp>

namespace kafbench::suite {

using settings::Node;
using SuiteError = settings::SettingError;

/// What a search tries for one parameter: these values or, if there are none, this range.
struct SearchAxis {
  std::size_t parameter;
  std::vector<host::Value> values;
  double minimum = 0;
  double maximum = 0;
  host::Parameter::Spacing spacing = host::Parameter::Spacing::none;
  double scale_power = 0;    ///< the range is a multiple of the data's scale to this power
  bool is_declared = false;  ///< the range is the plugin's, and not the suite's own
};

struct Tuning {
  /// What a draw is scored on: the last of a run's unscored samples, the test data of all runs, or
  /// whole runs that are drawn apart.
  enum class Data { validation, test, pilot };

  results::TuningMethod method = results::TuningMethod::random;
  std::size_t draws = 100;
  Data data = Data::validation;
  std::optional<std::size_t> pilot_runs;
  const results::Measure* measure = nullptr;  ///< null for the one that ranks
  bool is_online = false;                     ///< whether the protocol is
  std::optional<double> validation;           ///< the share of the known samples that scores a draw
  bool against_truth = false;          ///< draws are scored against it, and not against the target
  std::size_t estimate_samples = 500;  ///< the most from which a plugin estimates its parameters
};

/// An algorithm on one dataset.
struct Algorithm {
  std::string label;
  const host::Plugin* plugin;
  host::GivenValues given;
  pipeline::Layout layout;
  std::optional<results::Published> published;
  std::vector<SearchAxis> axes;  ///< empty if it is not tuned
  std::optional<results::SweepPoint> sweep;
  /// A baseline is a follower where others get past targets as inputs, or through differences. They
  /// then know the last target even when frozen, and after a gap, so it must learn that too.
  host::Role role = host::Role::learner;
  std::vector<std::size_t>
      estimated;             ///< the parameters that its plugin estimates, before any search
  bool is_newcomer = false;  ///< added by --with
  results::Styling styling;

  /// Its label as the suite has it, which all the points of a sweep share.
  [[nodiscard]] const std::string& series() const { return sweep ? sweep->algorithm : label; }
  /// Whether a parameter has an effect beside the given values, or beside some that are searched.
  [[nodiscard]] bool may_use(std::size_t parameter) const;
  /// The name of a parameter that follows the data's scale, if there is one.
  [[nodiscard]] std::optional<std::string> scaled_parameter() const;
};

/// The true weight of one input: a number, or a column if it is drawn or changes with time.
struct Weight {
  results::Complex value;
  std::optional<std::size_t> column;
};

/// A test set with rows of its own, from `test_file` or `test_rows`.
struct TestSet {
  datasets::Source source;  ///< with the dataset's columns and equations
  pipeline::Timeline timeline;
  /// Once it is set, the dataset's tables, timeline and rows take in the test set.
  std::optional<pipeline::Stacking> stacking;
  datasets::SharedTable only_table;  ///< stacked, if all runs have the same
};

/// The code that makes a dataset's tables.
struct FunctionCode {
  host::Source source;
  std::vector<std::filesystem::path> files;
};

struct Dataset {
  std::string label;
  std::string category;
  datasets::Source source;
  std::optional<TestSet> test_set;
  results::Origin origin;
  std::optional<FunctionCode> function;
  std::vector<std::string> column_names;
  std::vector<std::string> equations;
  std::map<std::string, results::Value> constants;
  std::optional<results::DatasetSweep> sweep;
  std::size_t runs = 1;   ///< the protocol's, unless it has a file for each repetition
  bool is_drawn = false;  ///< each repetition has its own data
  bool is_shuffled = false;
  int sample_rate = 0;  ///< in Hz, if it is from a sound file

  std::vector<std::string> missing;  ///< the codes for a missing value
  pipeline::Timeline timeline;       ///< its table is the source's

  pipeline::Layout layout;  ///< for the algorithms that do not have their own
  bool zero_padded = false;
  std::vector<std::size_t> known_columns;      ///< those that are known ahead
  std::optional<double> interval;              ///< the share of the targets that one should cover
  std::shared_ptr<const pipeline::Rows> rows;  ///< those that every algorithm can use
  pipeline::Arrivals arrivals;                 ///< of their targets
  std::size_t incomplete = 0;                  ///< rows left out for a missing value
  std::size_t unscored = 0;                    ///< the samples that are skipped, or trained on
  std::size_t validation = 0;  ///< the last of those that are known, which score a draw

  const results::Measure* measure = &results::default_measure();
  bool names_measure = false;
  const results::Measure* tuning_measure = measure;
  std::size_t pilot_runs = 0;

  std::optional<double> threshold_db;               ///< the NMSE that counts as converged
  std::map<std::size_t, std::size_t> test_columns;  ///< what stands for each in the test set
  std::set<std::size_t> held;   ///< columns that a test set takes at their value at its step
  std::vector<Weight> weights;  ///< for each target, input and lag of `layout`; may be empty

  std::vector<Algorithm> algorithms;
  std::vector<results::Published> references;
  std::vector<results::ReferenceLine> reference_lines;
  std::vector<results::Assertion> claims;
  std::vector<std::string> notes;      ///< what the user should know of how the suite was read
  std::vector<std::string> warnings;   ///< the same, where the scores may mean nothing
  std::vector<std::size_t> giveaways;  ///< see pipeline::find_giveaways
  std::optional<double> target_code;   ///< see pipeline::find_likely_code

  /// The table of one repetition. Throws datasets::DataError.
  [[nodiscard]] datasets::SharedTable draw(std::uint64_t seed, std::size_t repetition) const;
  [[nodiscard]] bool is_tuned() const;
  /// Whether it ranks, or is in a claim.
  [[nodiscard]] bool asks_for(const results::Measure& wanted) const;

  /// Those that any algorithm reads.
  [[nodiscard]] std::set<std::size_t> input_columns() const;
  /// The inputs of any algorithm, the target, the truth, and what stands for them in the test set.
  [[nodiscard]] std::set<std::size_t> used_columns() const;
  /// A table as the test set has it. The same one, if no column is swapped.
  [[nodiscard]] datasets::SharedTable for_testing(datasets::SharedTable table) const;
  /// An algorithm's own. A baseline that the dataset's differences pass by is still scored on the
  /// dataset's samples, so here it has them too.
  [[nodiscard]] pipeline::Layout scored_layout(const Algorithm& algorithm) const;
  /// How many rows of its series must come before a sample, for every algorithm.
  [[nodiscard]] std::size_t first_position() const;
  /// How its samples are used, where the first so many are not scored.
  [[nodiscard]] schedule::Split split(results::ProtocolKind kind, std::size_t first_scored) const;
  /// What a measure needs to know of these samples. It points into the table and the rows.
  [[nodiscard]] results::Exam exam(const datasets::Table& table, const pipeline::Rows& samples,
                                   const schedule::Split& split) const;
  /// Removes the rows at which some algorithm would need a missing value.
  void drop_incomplete(pipeline::Rows& candidates, const datasets::Table& table) const;
  /// Of the first `first_scored` samples, those whose targets are known when the score starts.
  [[nodiscard]] std::size_t known(std::size_t first_scored) const {
    return pipeline::known_before(arrivals, first_scored);
  }
};

struct Protocol {
  results::ProtocolKind kind = results::ProtocolKind::online;
  std::optional<std::size_t> repetitions;  ///< if the suite sets them
  bool has_test_curve = false;
  std::optional<std::size_t> test_every;  ///< so many samples

  [[nodiscard]] std::size_t runs_in_a_repetition() const {
    return kind == results::ProtocolKind::five_by_two ? 10 : 1;
  }
};

struct Suite {
  std::string file_name;
  std::string text;
  std::filesystem::path data_directory;
  std::string title;
  std::string description;
  std::string version;
  std::uint64_t seed = 1;
  Protocol protocol;
  Tuning tuning;
  std::optional<std::size_t> decorrelation_inputs;  ///< set if decorrelation is measured
  std::vector<Dataset> datasets;
  std::vector<std::string> added;      ///< the algorithms that are not in its text
  std::string measure;                 ///< the same, in place of any that it names
  std::vector<std::string> omissions;  ///< sentences on the optional parts that are left out
  std::set<std::string> absent;        ///< the labels of those
  std::vector<std::shared_ptr<const host::Plugin>> scripts;  ///< the interpreted ones
  results::Presentation presentation;
  std::size_t curve_points = 5000;        ///< the most that a curve has in curves.csv
  std::optional<bool> shows_predictions;  ///< by default, where a dataset has a time

  [[nodiscard]] std::uint64_t data_seed(std::size_t repetition) const;
  /// For the runs that tuning draws apart.
  [[nodiscard]] std::uint64_t pilot_seed(std::size_t repetition) const;
  /// The table of one repetition of a dataset. Throws datasets::DataError.
  [[nodiscard]] datasets::SharedTable draw(const Dataset& dataset, std::size_t repetition) const;
};

/// What a command changes in a suite.
struct Amendments {
  /// Each is named as on the command line, runs on every dataset, and is tuned if any other
  /// algorithm is. Those of a TOML file stay as it has them.
  std::vector<std::string> added;
  std::string measure;  ///< may be empty
};

/// Reads a suite and its data. It points into `plugins`. Throws SuiteError.
Suite load(const std::filesystem::path& file, const host::Registry& plugins,
           const std::filesystem::path& data_directory, const Amendments& amendments = {});

/// As load(), but only as far as the datasets' tables and layouts. It needs no [[algorithm]].
Suite load_data(const std::filesystem::path& file, const host::Registry& plugins,
                const std::filesystem::path& data_directory);

/// An algorithm as --with names it: "kmc.py:Kmc", or with a label, "Mine=kmc.py:Kmc". A name that
/// ends in .toml is a file of algorithms.
struct Newcomer {
  explicit Newcomer(const std::string& argument);
  [[nodiscard]] bool is_file_of_algorithms() const;
  /// Its [[algorithm]] in a suite, unless it is such a file.
  [[nodiscard]] std::string section(bool is_tuned) const;

  std::string name;
  std::string label;  ///< may be empty
};

/// As load(), for a suite that the program wrote, on files that it has read. The user has not seen
/// its lines, so messages name none. `name` is where it would be saved. `test` may be null. The
/// algorithms in the TOML files of `added` become a part of its text.
Suite load_drafted(const std::string& text, const std::filesystem::path& name,
                   const datasets::Source& source, const host::Registry& plugins,
                   const datasets::Source* test = nullptr,
                   const std::vector<std::string>& added = {});

}  // namespace kafbench::suite
