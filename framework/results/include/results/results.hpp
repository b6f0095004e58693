// What a run of a suite leaves behind: all that a report needs. docs/outputs.md gives the file.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace kafbench::results {

enum class Status { ok, diverged, failed };

const char* to_string(Status status);

/// A value for each bin of a run. It is NaN from the bin in which a run stopped.
using Curve = std::vector<double>;

/// A parameter's value, as a suite would write it.
using Value = std::variant<double, bool, std::string, std::vector<double>>;

/// How one trial ended. The measurements mean something only if its status is ok.
struct Outcome {
  Status status = Status::ok;
  std::string cause;
  std::optional<std::size_t> stopped_at;  ///< the sample, from 0
  std::size_t scored = 0;
  double mse = 0;
  double target_variance = 0;  ///< of the scored targets
  std::optional<double> atoms;
  std::optional<double> multiplications;  ///< per learning step
  double ns_per_sample = 0;               ///< inside the plugin, per learning step
  std::string instruction_set;
};

/// One algorithm on one split of a dataset.
struct Run {
  std::uint64_t seed = 0;
  std::optional<double> scale;              ///< if a parameter needed it
  std::map<std::string, Value> parameters;  ///< those that had an effect
  Outcome outcome;
};

/// A score from the literature.
struct Published {
  std::string label;
  std::string source;
  std::optional<double> rmse;
  std::optional<double> rmse_std;
  std::optional<double> mse_db;
};

/// What an algorithm was given.
struct View {
  std::vector<std::string> inputs;
  std::size_t embedding = 1;
  bool difference = false;
  bool standardize = false;
  bool center_target = false;

  bool operator==(const View&) const = default;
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
};

/// For data with one input: some scored samples of the first run.
struct Scatter {
  std::vector<double> inputs;
  std::vector<double> targets;
  std::vector<double> grid;
};

/// A protocol, as it was resolved for one dataset.
struct Protocol {
  std::string kind;
  std::size_t runs = 0;
  std::size_t samples = 0;   ///< in each run
  std::size_t unscored = 0;  ///< at the start of a run: skipped, or for training
};

struct Dataset {
  std::string label;
  std::string description;
  std::string credit;
  std::map<std::string, Value> origin;  ///< the keys that say where the data came from
  std::string checksum;
  std::string target;
  View view;
  std::size_t horizon = 0;
  bool zero_padded = false;
  std::size_t incomplete = 0;  ///< samples left out for a missing value
  Protocol protocol;
  std::vector<std::uint64_t> data_seeds;  ///< for each run
  std::vector<std::string> notes;
  std::vector<std::size_t> bin_edges;  ///< bin i is the samples from edge i up to edge i + 1
  std::vector<std::size_t> changes;    ///< the first samples after known changes
  std::optional<Scatter> scatter;
  std::vector<Published> references;  ///< of methods that were not run
  std::vector<Entry> entries;
};

struct Plugin {
  std::string version;
  std::string summary;
  std::string citation;
  std::string formula;   ///< for its multiplications; may be empty
  std::string checksum;  ///< of its library
};

struct Machine {
  std::string processor;
  std::string system;
  std::size_t jobs = 0;
};

struct Results {
  std::string kafbench_version;
  std::string created;  ///< ISO 8601, in UTC
  Machine machine;
  std::string suite_name;
  std::string suite_text;
  std::string title;
  std::string description;
  std::uint64_t seed = 0;
  std::map<std::string, Plugin> plugins;
  std::vector<Dataset> datasets;
};

}  // namespace kafbench::results
