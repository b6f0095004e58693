#include "shared_options.hpp"

#include <cmath>
#include <results/measure.hpp>

namespace kafbench::cli {
namespace {

// Units are powers of 1024, as for Slurm.
std::string size_in_bytes(const std::string& text) {
  char* rest = nullptr;
  const double number = std::strtod(text.c_str(), &rest);
  const std::string unit = CLI::detail::to_lower(rest);
  const std::size_t power = std::string_view("kmgt").find(unit[0]) + 1;
  const bool is_known =
      power > 0 && (unit.size() == 1 || unit.substr(1) == "b" || unit.substr(1) == "ib");
  const double bytes = number * std::pow(1024, power);
  if (!is_known || !(bytes >= 0x1p20 && bytes <= 0x1p60))
    throw CLI::ValidationError("give a size of at least 1M with its unit, such as 500M or 1.5G");
  return std::to_string(static_cast<std::size_t>(bytes));
}

void add_mark(CLI::App& command, const char* name, std::optional<char>& mark,
              std::vector<std::string> choices, const char* help) {
  const auto set = [&mark](const std::string& text) {
    mark = text == "tab" ? '\t' : (text == "space" ? ' ' : text[0]);
  };
  command.add_option_function<std::string>(name, set, help)
      ->check(CLI::IsMember(std::move(choices)).description(""))
      ->type_name("MARK");
}

void add_backend(CLI::App& command, RunOptions& options) {
  const auto add = [&](const char* name, auto& value, const char* type, const char* help) {
    return command.add_option(name, value, help)->type_name(type)->group("On a cluster");
  };
  add("--backend", options.backend, "local|slurm",
      "slurm runs the trials as job arrays (default: local)")
      ->check(CLI::IsMember({"local", "slurm"}).description(""));
  add("--partition", options.partition, "NAME", "Slurm's partition");
  // compare has a --time of its own.
  add(command.get_option_no_throw("--time") == nullptr ? "--time,--time-limit" : "--time-limit",
      options.time, "LIMIT", "For each Slurm task, in minutes or as H:MM:SS");
  add("--sbatch", options.sbatch_options, "OPTION",
      "Passed on, as in --sbatch=--account=lab. May be repeated")
      ->allow_extra_args(false);
}

}  // namespace

std::string or_standard_input(const std::string& file) {
  return file == "-" && !std::filesystem::exists(file) ? "/dev/stdin" : file;
}

void add_plugin_directories(CLI::App& command, Folders& folders) {
  command
      .add_option("--plugin-dir", folders,
                  "Also load the plugins in this folder, before those in $KAFBENCH_PLUGINS and "
                  "the shipped ones. May be repeated")
      ->check(CLI::ExistingDirectory.description(""))
      ->type_name("DIR")
      ->allow_extra_args(false);
}

void add_interpreters(CLI::App& command, host::Interpreters& interpreters) {
  command
      .add_option("--python", interpreters.python,
                  "The interpreter or virtual environment for Python algorithms (default: "
                  "$KAFBENCH_PYTHON, or python3)")
      ->type_name("PATH");
  command
      .add_option(
          "--octave", interpreters.octave,
          "The interpreter for MATLAB algorithms (default: $KAFBENCH_OCTAVE, or octave-cli)")
      ->type_name("PATH");
}

void add_plugin_options(CLI::App& command, PluginOptions& options) {
  add_plugin_directories(command, options.directories);
  add_interpreters(command, options.interpreters);
}

void add_assignments(CLI::App& command, std::vector<std::string>& assignments) {
  command.add_option("--set", assignments, "Set a parameter. May be repeated")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
}

void add_instruction_set(CLI::App& command, std::string& name) {
  command
      .add_option("--instruction-set", name,
                  "Use this vector code, such as AVX2 or portable, and not the best there is")
      ->type_name("NAME");
}

void add_data_directory(CLI::App& command, std::filesystem::path& directory) {
  command
      .add_option(
          "--data-dir", directory,
          "Where the public datasets are (default: $KAFBENCH_DATA, or ~/.local/share/kafbench)")
      ->type_name("DIR");
}

void add_running(CLI::App& command, RunOptions& options) {
  command.add_option("-o,--out", options.out, "Where to write (default: out/ and the file's name)")
      ->type_name("DIR");
  add_count(command, "-j,--jobs", options.jobs, 1, 4096,
            "Trials to run at once (default: one for each core that it may use)");
  command
      .add_option(
          "--with", options.added,
          "Add an algorithm to the field: FILE.py:NAME, MODULE:NAME, FILE.m or a plugin's "
          "id, after LABEL= if you like; or each [[algorithm]] of FILE.toml. May be repeated")
      ->type_name("ALGORITHM")
      ->allow_extra_args(false);
  const std::vector<std::string> measures = results::measure_names();
  command
      .add_option("--measure", options.measure,
                  "What to rank and tune by: " + CLI::detail::join(measures, ", ") +
                      " (default: the suite's, or rmse)")
      ->check(CLI::IsMember(measures).description(""))
      ->type_name("NAME");
  add_plugin_options(command, options.plugins);
  command.add_flag("--progress", options.prints_progress,
                   "Tell of progress in lines such as \"12/400 trials\", for a log or a program");
  command.add_flag("--save-predictions", options.save_predictions, "Also write predictions.csv");
  command
      .add_option("--save-model", options.save_model,
                  "Also write the winner, trained and with its pipeline, for kafbench stream")
      ->type_name("FILE");
  command
      .add_option("--save-residual", options.save_residual,
                  "Also write what the winner leaves of the target, as sound")
      ->type_name("FILE.wav");
  add_instruction_set(command, options.instruction_set);
  command
      .add_option("--timeout", options.timeout,
                  "Fail a trial that takes longer (default: no limit)")
      ->check([](const std::string& text) {
        const double seconds = std::strtod(text.c_str(), nullptr);
        return seconds >= 1e-3 && seconds <= 1e9 ? "" : "give a number of seconds, at least 0.001";
      })
      ->type_name("SECONDS");
  command
      .add_option("--memory,--mem", options.memory,
                  "Fail a trial that needs more, such as 500M or 4G; with Slurm, also each "
                  "task's --mem (default: a share of the machine's)")
      ->transform(size_in_bytes)
      ->type_name("SIZE");
  command.add_flag("--no-cache", options.no_cache, "Neither use finished trials nor keep them");
  add_cache_directory(command, options.cache_directory);
  command
      .add_option("--cache-size", options.cache_limit,
                  "Beyond this, the trials used longest ago are dropped (default: "
                  "$KAFBENCH_CACHE_SIZE, or 2G)")
      ->envname("KAFBENCH_CACHE_SIZE")
      ->transform(size_in_bytes)
      ->type_name("SIZE");
  add_backend(command, options);
}

void add_cache_directory(CLI::App& command, std::filesystem::path& directory) {
  command
      .add_option("--cache-dir", directory,
                  "Where finished trials are kept (default: $KAFBENCH_CACHE, or ~/.cache/kafbench)")
      ->type_name("DIR");
}

void add_spelling(CLI::App& command, datasets::ReadOptions& options) {
  add_mark(command, "--decimal", options.decimal, {".", ","}, "The decimal mark: . or ,");
  const std::vector<std::string> orders(datasets::date_order_names.begin(),
                                        datasets::date_order_names.end());
  command
      .add_option_function<std::string>(
          "--dates",
          [&options, orders](const std::string& text) {
            options.dates =
                static_cast<datasets::DateOrder>(std::ranges::find(orders, text) - orders.begin());
          },
          "How to read 01/02/03: day-first, month-first or year-first")
      ->check(CLI::IsMember(orders).description(""))
      ->type_name("ORDER");
}

void add_reading(CLI::App& command, datasets::ReadOptions& options) {
  command.add_option("--sheet", options.sheet, "Of a workbook (default: the first with numbers)")
      ->type_name("NAME");
  command.add_option("--header", options.header, "Whether a row names the columns")
      ->type_name("true|false");
  add_spelling(command, options);
  add_mark(command, "--separator", options.separator, {",", ";", "|", "tab", "space"},
           "Between fields: , or ; or | or tab or space");
  add_count(command, "--skip-rows", options.skip_rows, 0, 1'000'000,
            "Lines to pass over at the top");
  add_missing(command, options);
}

void add_missing(CLI::App& command, datasets::ReadOptions& options) {
  command
      .add_option("--missing", options.missing,
                  "Numbers or texts that stand for no value, such as -999. May be repeated")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->type_name("VALUE");
}

void add_runs(CLI::App& command, Folders& runs) {
  command.add_option("DIR", runs, "A folder that a run wrote, or its results.json")
      ->required()
      ->type_name("");
}

}  // namespace kafbench::cli
