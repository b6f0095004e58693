// Each command is a function of its options, in a file of its own. It returns the exit status, and
// throws for bad input. arguments.cpp and shared_options.cpp alone know the command line, since its
// library is slow to compile.
#pragma once

#include <cstdint>
#include <datasets/readers.hpp>
#include <filesystem>
#include <host/source.hpp>
#include <optional>
#include <string>
#include <vector>

namespace kafbench::cli {

enum ExitStatus { done = 0, trial_failed = 1, bad_input = 2, not_saved = 3 };

/// Runs the command that the arguments name. Throws for bad input.
int run_command_line(int argc, char** argv);

using Folders = std::vector<std::filesystem::path>;

/// Where algorithms come from.
struct PluginOptions {
  Folders directories;
  host::Interpreters interpreters;
};

struct RunOptions {
  std::filesystem::path suite;
  std::filesystem::path out;
  std::filesystem::path data_directory;
  PluginOptions plugins;
  std::vector<std::string> added;
  std::string measure;   ///< empty for the suite's own
  std::size_t jobs = 0;  ///< 0 is one for each core
  std::string instruction_set;
  bool prints_progress = false;
  bool save_predictions = false;
  std::filesystem::path save_model;
  std::filesystem::path save_residual;
  std::optional<double> timeout;
  std::optional<std::size_t> memory;
  bool no_cache = false;
  std::filesystem::path cache_directory;
  std::optional<std::size_t> cache_limit;
  std::string backend = "local";
  [[nodiscard]] bool uses_slurm() const { return backend == "slurm"; }
  std::string partition;
  std::string time;
  std::vector<std::string> sbatch_options;
};
ExitStatus run(const RunOptions& options);

ExitStatus cache_show(const std::filesystem::path& chosen);
ExitStatus cache_clear(const std::filesystem::path& chosen);

/// `chosen`, or if that is empty the default.
std::filesystem::path cache_directory(const std::filesystem::path& chosen);

ExitStatus slurm_task(const std::filesystem::path& folder, std::size_t pack);

struct CompareOptions {
  std::filesystem::path file;
  std::filesystem::path test;  ///< may be empty
  datasets::ReadOptions reading{.amounts = true};
  std::string target;
  std::vector<std::string> inputs;
  std::vector<std::string> excluded;
  std::vector<std::string> time;
  std::vector<std::string> group;
  std::optional<std::string> lags;  ///< a count, or "auto"
  std::optional<std::size_t> horizon;
  std::size_t first_lead = 0;  ///< of a range, which ends at the horizon
  std::vector<std::string> known;
  std::optional<std::size_t> delay;
  std::vector<double> bounds;  ///< none, or both
  std::optional<std::size_t> simulate;
  std::optional<double> interval;
  std::optional<std::size_t> skip;
  bool shuffles = false;
  std::filesystem::path save_suite;
  RunOptions run;  ///< without its suite
};
ExitStatus compare(const CompareOptions& options);

struct DataOptions {
  std::filesystem::path data_directory;
  std::vector<std::string> names;
  std::string mirror;
  std::filesystem::path file;
  datasets::ReadOptions reading;
  std::filesystem::path csv;
  std::string dataset;  ///< of a suite; empty for all
  std::size_t run = 0;
  host::Interpreters interpreters;
};
ExitStatus data_list(const DataOptions& options);
ExitStatus data_fetch(const DataOptions& options);
ExitStatus data_show(const DataOptions& options);

/// `chosen`, or if that is empty the default.
std::filesystem::path data_directory(const std::filesystem::path& chosen);

struct ReportOptions {
  Folders runs;
  std::string format = "html";
  std::filesystem::path out;
  std::string title;
  std::string prefix;
};
ExitStatus report(const ReportOptions& options);

struct PublishOptions {
  Folders runs;
  std::filesystem::path site;
  std::string title;
  bool with_code = false;
  bool keeps_whole = false;
};
ExitStatus publish(const PublishOptions& options);

ExitStatus list(const Folders& plugin_directories);
/// list --markdown.
ExitStatus reference(const Folders& plugin_directories);

ExitStatus describe(const std::string& name, const PluginOptions& options);

struct ComplexityOptions {
  std::size_t dimension = 2;
  std::size_t atoms = 100;
  std::size_t update_size = 7;
  std::size_t outputs = 1;
  bool is_complex = false;
  bool csv = false;
  std::vector<std::string> added;  ///< interpreted classes
  std::vector<std::string> assignments;
  PluginOptions plugins;
};
ExitStatus complexity(const ComplexityOptions& options);

ExitStatus licences();

struct NewPluginOptions {
  std::string name;
  std::optional<host::Language> language;
  std::string from;  ///< code that is there already; may be empty
  bool is_complex = false;
  host::Interpreters interpreters;
};
ExitStatus new_plugin(const NewPluginOptions& options);

struct CheckOptions {
  std::string name;
  std::vector<std::string> assignments;
  std::string call;  ///< may be empty
  std::vector<std::string> path;
  std::filesystem::path data_directory;
  PluginOptions plugins;
};
ExitStatus check_plugin(const CheckOptions& options);
/// That command, for a call or for a TOML file of calls.
ExitStatus check_calls(const CheckOptions& options);

struct StreamOptions {
  std::string plugin;  ///< empty for the one that the loaded model names
  std::vector<std::string> assignments;
  std::optional<double> scale;
  std::optional<std::size_t> dimension;
  std::optional<std::size_t> outputs;
  bool is_complex = false;
  std::optional<std::uint64_t> seed;
  std::filesystem::path load;
  std::filesystem::path save;
  datasets::ReadOptions reading;     ///< its decimal mark, order of dates and missing values alone
  std::vector<std::string> columns;  ///< empty for the bare predictions
  std::optional<double> interval;
  std::optional<std::size_t> save_every;
  bool skips_bad_rows = false;
  bool thaws = false;
  std::string instruction_set;
  PluginOptions plugins;
};
ExitStatus stream(const StreamOptions& options);

}  // namespace kafbench::cli
