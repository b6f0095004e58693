// The options of compare and of stream, which say what a model is to do in service.
#include <pipeline/leads.hpp>

#include "answer_writer.hpp"
#include "shared_options.hpp"

namespace kafbench::cli {

namespace {

void set_horizon(const std::string& text, CompareOptions& options) {
  if (const auto range = pipeline::read_lead_range(text)) {
    options.horizon = range->last;
    options.first_lead = range->first < range->last ? range->first : 0;
    return;
  }
  std::size_t rows = 0;
  if (!CLI::detail::lexical_cast(text, rows) || rows > pipeline::LeadRange::longest)
    throw CLI::ValidationError("--horizon", "give a number of rows from 0 to 10000, or " +
                                                pipeline::describe_lead_ranges());
  options.horizon = rows;
}

void set_bounds(const std::string& text, CompareOptions& options) {
  const std::size_t comma = text.find(',');
  options.bounds.resize(2);
  if (comma == std::string::npos ||
      !CLI::detail::lexical_cast(text.substr(0, comma), options.bounds[0]) ||
      !CLI::detail::lexical_cast(text.substr(comma + 1), options.bounds[1]) ||
      !(options.bounds[0] < options.bounds[1]))
    throw CLI::ValidationError("--bounds", "give the least and then the greatest, such as 0,inf");
}

CLI::Option* add_interval(CLI::App& command, std::optional<double>& level, const char* help) {
  return command.add_option("--interval", level, help)
      ->check([](const std::string& text) {
        return schedule::Intervals::can_cover(std::strtod(text.c_str(), nullptr))
                   ? ""
                   : "give a share from 0.5 to 0.999, such as 0.9";
      })
      ->type_name("SHARE");
}

void add_task(CLI::App& command, CompareOptions& options) {
  command
      .add_option_function<std::string>(
          "--horizon", [&options](const std::string& text) { set_horizon(text, options); },
          "Rows ahead to predict, or a range such as 1..24 (default: 1 from the target's own past, "
          "else 0). An equaliser's negative horizon needs a suite.")
      ->type_name("N|A..B");
  add_count(command, "--delay", options.delay, 1, 10000,
            "A target is first known when the row so many later is predicted (default: the "
            "horizon, or 1)");
  add_count(command, "--simulate", options.simulate, 1, 1'000'000'000,
            "Score by free run: given so many targets of --test, or of the last 30% of FILE, a "
            "frozen model goes on from its own predictions");
  command.get_option("--simulate")
      ->excludes("--skip")
      ->excludes(
          add_interval(command, options.interval,
                       "Give each prediction an interval that holds this share of the targets"));
  command
      .add_option_function<std::string>(
          "--bounds", [&options](const std::string& text) { set_bounds(text, options); },
          "Hold the predictions within these, such as 0,inf")
      ->type_name("LOW,HIGH");
}

void add_service(CLI::App& command, StreamOptions& options) {
  const std::vector<std::string> names = AnswerWriter::column_names();
  command
      .add_option("--columns", options.columns,
                  "Write CSV with a header, and these of: " + CLI::detail::join(names, ", "))
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::IsMember(names).description(""))
      ->type_name("A,B");
  add_interval(command, options.interval,
               "The share of the targets between lower and upper (default: the model's, or 0.9)");
  add_count(command, "--save-every", options.save_every, 1, 1'000'000'000,
            "Also save after each N rows");
  command.get_option("--save-every")->needs("--save");
  command
      .add_option_function<std::string>(
          "--on-bad-row",
          [&options](const std::string& text) { options.skips_bad_rows = text == "skip"; },
          "stop (default); or skip, which names the row, answers nan and goes on")
      ->check(CLI::IsMember({"stop", "skip"}).description(""))
      ->type_name("ACTION");
  add_missing(command, options.reading);
  command.add_flag("--learn", options.thaws,
                   "A model that was saved frozen, after a holdout, learns from now on");
}

}  // namespace

void add_compare_options(CLI::App& command, CompareOptions& options) {
  command.add_option("FILE", options.file, "The data, or - for standard input")
      ->transform(or_standard_input)
      ->required()
      ->type_name("");
  command
      .add_option("--target", options.target,
                  "What to predict: a column's name, or its number from 1; or several, as a,b")
      ->required()
      ->type_name("COLUMN");
  const auto add_columns = [&](const char* name, std::vector<std::string>& columns,
                               const char* help) {
    command.add_option(name, columns, help)
        ->delimiter(',')
        ->allow_extra_args(false)
        ->type_name("A,B");
  };
  add_columns("--inputs", options.inputs,
              "Predict it from exactly these (default: the other columns, and the past)");
  add_columns("--exclude", options.excluded, "Columns that must not be used");
  add_columns("--known", options.known,
              "Columns that are known ahead, as a plan or a weather forecast is");
  add_columns("--time", options.time,
              "The column of dates or times, or two such as Date,Hour (default: found)");
  add_columns("--group", options.group, "The columns that tell several series apart");
  command
      .add_option("--lags", options.lags,
                  "Predict from this many past values of the target, or of --inputs; auto chooses "
                  "them, and 0 turns the past off")
      ->check(
          [](const std::string& text) { return text == "auto" ? "" : CLI::Range(0, 10000)(text); })
      ->type_name("N|auto");
  add_count(
      command, "--skip", options.skip, 2, 1'000'000'000,
      "The first samples, on which all is chosen and nothing is scored (default: about a fifth)");
  command
      .add_option("--test", options.test,
                  "Learn all of FILE, freeze, and score on this file, which has the same columns")
      ->transform(or_standard_input)
      ->check([](const std::string& name) { return name.empty() ? "it names no file" : ""; })
      ->excludes("--skip")
      ->type_name("FILE");
  add_task(command, options);
  command.add_flag("--shuffle", options.shuffles,
                   "The rows are cases and their order means nothing, as in a sorted table");
  command
      .add_option("--save-suite", options.save_suite, "Also write the suite that repeats this run")
      ->type_name("FILE");
  add_reading(command, options.reading);
  add_running(command, options.run);
}

void add_stream_options(CLI::App& command, StreamOptions& options) {
  add_assignments(command, options.assignments);
  command
      .add_option("--scale", options.scale,
                  "A typical distance between two inputs, for the defaults that need it")
      ->type_name("X");
  command
      .add_option("--load", options.load,
                  "Go on from this saved model. A Python model runs code as it loads")
      ->type_name("FILE");
  command.add_option("--save", options.save, "Save the model here")->type_name("FILE");
  add_service(command, options);
  add_count(command, "--dimension", options.dimension, 1, 1'000'000,
            "The number of inputs (default: all fields of the first row but its targets)");
  add_count(command, "--outputs", options.outputs, 1, deploy::Signature::most_outputs,
            "The number of targets, which are the last fields of a row (default: 1)");
  command.add_flag("--complex", options.is_complex,
                   "The values are complex, as in 1-2j (default: if one in the first row is)");
  add_count(command, "--seed", options.seed, 0, INT64_MAX,
            "For an algorithm that is random (default: 1)");
  add_spelling(command, options.reading);
  add_instruction_set(command, options.instruction_set);
  add_plugin_options(command, options.plugins);
}

}  // namespace kafbench::cli
