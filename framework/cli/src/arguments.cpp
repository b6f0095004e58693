#include <base/names.hpp>
#include <deploy/signature.hpp>
#include <iostream>

#include "commands.hpp"
#include "shared_options.hpp"

namespace kafbench::cli {
namespace {

// --time is also Slurm's limit, and stays that where it looks like one.
CompareOptions with_slurm_time(CompareOptions options) {
  std::erase_if(options.time, [&](const std::string& text) {
    const std::string word = base::lower_case(text);
    const bool is_limit = options.run.uses_slurm() && options.run.time.empty() &&
                          (word.find_first_not_of("0123456789:-") == std::string::npos ||
                           word == "unlimited" || word == "infinite");
    if (is_limit) options.run.time = text;
    return is_limit;
  });
  return options;
}

class CommandLine {
 public:
  CommandLine() {
    keep_footers_as_written(*app_.get_formatter());
    app_.set_version_flag("--version", "kafbench " KAFBENCH_VERSION);
    app_.require_subcommand(0, 1);
    app_.footer(
        "Exit status: 0 done; 1 done, but a trial failed or diverged; 2 bad input, nothing run;\n"
        "3 the results could not be saved. Run kafbench COMMAND --help for a command's options.");
    add_run();
    add_compare();
    add_report();
    add_publish();
    add_list();
    add_describe();
    add_complexity();
    add_new_plugin();
    add_check_plugin();
    add_stream();
    add_data();
    add_cache();
    add_command("licences", "Show the licences of kafbench and of the code that is built into it",
                "", licences)
        .alias("licenses");
    names_.emplace_back("licenses");
    add_slurm_task();
  }

  int execute(int argc, char** argv) {
    try {
      if (argc > 1) check_command(argv[1]);
      app_.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      return app_.exit(error) == 0 ? done : bad_input;
    }
    if (!app_.get_subcommands().empty()) return status_;
    std::cerr << app_.help();
    return bad_input;
  }

 private:
  template <class Action>
  CLI::App& add_command(const std::string& name, const std::string& help, const std::string& footer,
                        Action action) {
    names_.push_back(name);
    return *app_.add_subcommand(name, help)->footer(footer)->callback([this, action] {
      status_ = action();
    });
  }

  void check_command(const std::string& word) const {
    if (word.starts_with('-') || std::ranges::count(names_, word) > 0) return;
    throw std::invalid_argument("there is no command \"" + word + "\"; " +
                                base::suggest(word, names_));
  }

  void add_run() {
    CLI::App& command =
        add_command("run", "Run a suite, and write its report",
                    "Writes report.html, results.json and summary.csv, and prints the ranking.\n"
                    "Example: kafbench run suites/quickstart.toml --out out/first",
                    [this] { return run(run_); });
    command.add_option("SUITE", run_.suite, "The suite, a TOML file")
        ->transform(or_standard_input)
        ->required()
        ->type_name("FILE");
    add_data_directory(command, run_.data_directory);
    add_running(command, run_);
  }

  void add_compare() {
    CLI::App& command = add_command(
        "compare", "Compare a field of algorithms on your file, with no suite",
        "It reads text, .xlsx, .mat, NumPy and sound files, chooses the inputs and tunes every "
        "algorithm\non the first rows, scores it on the rest, and says what it assumed.\nExample: "
        "kafbench compare plant.xlsx --target PE",
        [this] { return compare(with_slurm_time(compare_)); });
    add_compare_options(command, compare_);
  }

  void add_data() {
    names_.emplace_back("data");
    CLI::App& data =
        *app_.add_subcommand("data",
                             "List or download public datasets, or show a file or a suite's data")
             ->require_subcommand(1);
    const auto add = [&](const char* name, const char* help,
                         ExitStatus (*action)(const DataOptions&)) -> CLI::App& {
      return *data.add_subcommand(name, help)->footer("")->callback([this, action] {
        status_ = action(data_);
      });
    };
    add_data_directory(
        add("list", "Show each public dataset's credit, licence and state", data_list),
        data_.data_directory);

    CLI::App& fetch = add("fetch", "Download public datasets, and verify them", data_fetch);
    fetch.add_option("NAME", data_.names, "As data list shows them, or all")
        ->required()
        ->type_name("");
    fetch
        .add_option("--mirror", data_.mirror,
                    "Download from here, which is laid out as a data directory is")
        ->envname("KAFBENCH_MIRROR")
        ->type_name("URL");
    add_data_directory(fetch, data_.data_directory);

    CLI::App& show = add("show", "Show how a file is understood, or what a suite draws", data_show);
    show.add_option("FILE", data_.file,
                    "The data, - for standard input, or a suite that ends in .toml")
        ->transform(or_standard_input)
        ->required()
        ->type_name("");
    add_reading(show, data_.reading);
    show.add_option("-o,--out,--csv", data_.csv,
                    "Write its columns of numbers here as CSV; - is standard output")
        ->type_name("FILE");
    show.add_option("--dataset", data_.dataset, "Of a suite, only the dataset with this label")
        ->type_name("LABEL");
    add_count(show, "--run", data_.run, 0, 10'000'000, "Of a suite, the data of this run, from 0");
    add_data_directory(show, data_.data_directory);
    add_interpreters(show, data_.interpreters);
  }

  void add_report() {
    CLI::App& command =
        add_command("report", "Write a report from stored results, or merge several runs into one",
                    "Runs are merged if they have the same data and protocol.\n"
                    "Examples: kafbench report out/quickstart --format latex\n"
                    "          kafbench report published out/mine --out out/both",
                    [this] { return report(report_); });
    add_runs(command, report_.runs);
    command
        .add_option(
            "--format", report_.format,
            "html (default) writes report.html, latex a folder latex/, markdown report.md, "
            "and csv summary.csv and curves.csv. svg, png and pdf write a file for each figure "
            "into figures/, and need Chromium, Chrome or Edge.")
        ->check(CLI::IsMember({"html", "latex", "markdown", "csv", "svg", "png", "pdf"})
                    .description(""))
        ->type_name("NAME");
    command
        .add_option("-o,--out", report_.out,
                    "Where to write (default: DIR, or out/merged for several)")
        ->type_name("DIR");
    command.add_option("--title", report_.title, "In place of the first suite's")
        ->type_name("TEXT");
    command
        .add_option("--prefix", report_.prefix,
                    "Goes before the names of figures' files and LaTeX labels, so that several "
                    "reports can share a folder")
        ->type_name("NAME");
  }

  void add_publish() {
    CLI::App& command =
        add_command("publish", "Add reports to a static site, with an index and a leaderboard",
                    "Earlier reports are kept, and local paths are left out. Nothing is uploaded.\n"
                    "Example: kafbench publish out/quickstart --site docs",
                    [this] { return publish(publish_); });
    add_runs(command, publish_.runs);
    command.add_option("--site", publish_.site, "The site's folder")->required()->type_name("DIR");
    command.add_option("--title", publish_.title, "The site's title, which it keeps")
        ->type_name("TEXT");
    command.add_flag("--with-code", publish_.with_code,
                     "Add the suite and your own algorithms' files, so that a reader can rerun it");
    command.add_flag("--whole", publish_.keeps_whole, "Do not abridge a results.json of over 2 MB");
  }

  void add_cache() {
    CLI::App& command =
        add_command("cache", "Show the size of the cache of finished trials, or clear it",
                    "Example: kafbench cache clear",
                    [this] { return action_ == "clear" ? cache_clear(path_) : cache_show(path_); });
    command.add_option("ACTION", action_, "show (default) or clear")
        ->check(CLI::IsMember({"show", "clear"}).description(""))
        ->type_name("");
    add_cache_directory(command, path_);
  }

  // For Slurm's tasks, so it is not listed.
  void add_slurm_task() {
    CLI::App& command =
        *add_command("slurm-task", "", "", [this] { return slurm_task(path_, pack_); }).group("");
    command.add_option("FOLDER", path_)->required();
    command.add_option("PACK", pack_)->required();
  }

  void add_list() {
    CLI::App& command = add_command(
        "list", "List the plugins, public datasets and generators",
        "kafbench describe PLUGIN shows a plugin's parameters.",
        [this] { return markdown_ ? reference(plugin_directories_) : list(plugin_directories_); });
    command.add_flag("--markdown", markdown_, "Print a reference page for the plugins instead");
    add_plugin_directories(command, plugin_directories_);
  }

  void add_describe() {
    CLI::App& command = add_command("describe", "Show a plugin's parameters, source and cost",
                                    "Example: kafbench describe l2-analytical",
                                    [this] { return describe(plugin_, plugins_); });
    add_algorithm(command, plugin_);
    add_plugin_options(command, plugins_);
  }

  static CLI::Option* add_algorithm(CLI::App& command, std::string& name) {
    return command
        .add_option("PLUGIN", name,
                    "Its id, as kafbench list shows it; or FILE.py:NAME, MODULE:NAME or FILE.m")
        ->required()
        ->type_name("");
  }

  void add_complexity() {
    CLI::App& command =
        add_command("complexity", "Count each plugin's multiplications in one learning step",
                    "The counts are a model of each algorithm, not of what its code executes.\n"
                    "Example: kafbench complexity --dimension 2 --atoms 100 --update-size 7",
                    [this] { return complexity(complexity_); });
    add_count(command, "--dimension", complexity_.dimension, 1, 1'000'000,
              "L, the number of inputs (default: 2)");
    add_count(command, "--atoms", complexity_.atoms, 1, 10'000'000,
              "r, the size of the dictionary (default: 100)");
    add_count(command, "--update-size", complexity_.update_size, 0, 10'000'000,
              "s, the atoms updated in a step; 0 means all (default: 7)");
    add_count(command, "--outputs", complexity_.outputs, 1, 1000,
              "The number of targets (default: 1)");
    command.add_flag("--complex", complexity_.is_complex,
                     "Count the real multiplications for complex inputs and targets");
    command.add_flag("--csv", complexity_.csv, "Print plugin,multiplications");
    command
        .add_option("CLASS,--with", complexity_.added,
                    "Also count this class, which declares its multiplications: FILE.py:NAME, "
                    "MODULE:NAME or FILE.m")
        ->type_name("");
    add_assignments(command, complexity_.assignments);
    add_plugin_options(command, complexity_.plugins);
  }

  void add_new_plugin() {
    CLI::App& command =
        add_command("new-plugin", "Start an algorithm of your own, in a new folder",
                    "Writes a working algorithm and a suite, and prints what to run next.\n"
                    "Examples: kafbench new-plugin my-filter --from nlms.m\n"
                    "          kafbench new-plugin my-filter --language python",
                    [this] { return new_plugin(new_plugin_); });
    command.add_option("NAME", new_plugin_.name, "The plugin's id, and the folder's name")
        ->required()
        ->type_name("");
    command
        .add_option("--from", new_plugin_.from,
                    "Write only a suite, which calls the function in this .py or .m file")
        ->type_name("FILE");
    command
        .add_option_function<std::string>(
            "--language",
            [this](const std::string& name) { new_plugin_.language = languages_.at(name); },
            "cpp (default), python or matlab")
        ->check(CLI::IsMember(languages_).description(""))
        ->type_name("NAME");
    command.add_flag("--complex", new_plugin_.is_complex,
                     "Start from a filter for complex data, in C++");
    add_interpreters(command, new_plugin_.interpreters);
  }

  void add_check_plugin() {
    CLI::App& command = add_command(
        "check-plugin", "Test that a plugin is repeatable, fair and robust",
        "The exit status is 1 if a check fails.\n"
        "Examples: kafbench check-plugin my-filter/build/my-filter.so\n"
        "          kafbench check-plugin kmc.py:Kmc\n"
        "          kafbench check-plugin nlms.m --call 'y = nlms(x, d, L, mu)' --set mu=0.5",
        [this] { return check_plugin(check_); });
    command
        .add_option("PLUGIN", check_.name,
                    "Its .so file; FILE.py:NAME, MODULE:NAME or FILE.m; or a TOML file with calls")
        ->required()
        ->type_name("");
    command.add_option("--call", check_.call, "Run that file, folder or module through this call")
        ->type_name("CODE");
    command
        .add_option("--path", check_.path, "A further folder with the call's code. May be repeated")
        ->type_name("DIR")
        ->needs("--call")
        ->allow_extra_args(false);
    add_assignments(command, check_.assignments);
    add_data_directory(command, check_.data_directory);
    add_plugin_options(command, check_.plugins);
  }

  void add_stream() {
    CLI::App& command = add_command(
        "stream", "Predict and learn from rows on standard input",
        "A row has the inputs, then the target. Each row gets its prediction at once, "
        "and is learned if\n"
        "it has a target. The model is saved at the end of the input, or on Ctrl-C.\n"
        "A model from --save-model needs no PLUGIN, and takes rows as its file has them.\n"
        "Examples: kafbench stream krls-t --set sigma=2 --save plant.model < rows.csv\n"
        "          kafbench stream --load river.model --save river.model < today.csv",
        [this] { return stream(stream_); });
    add_algorithm(command, stream_.plugin)->required(false);
    add_stream_options(command, stream_);
  }

  CLI::App app_{"kafbench compares online nonlinear estimators.", "kafbench"};
  std::vector<std::string> names_;
  ExitStatus status_ = done;

  RunOptions run_;
  CompareOptions compare_;
  ReportOptions report_;
  PublishOptions publish_;
  DataOptions data_;
  ComplexityOptions complexity_;
  NewPluginOptions new_plugin_;
  CheckOptions check_;
  StreamOptions stream_;
  std::filesystem::path path_;
  std::string action_;
  std::size_t pack_ = 0;
  bool markdown_ = false;
  std::string plugin_;
  Folders plugin_directories_;
  PluginOptions plugins_;
  const std::map<std::string, host::Language> languages_{{"cpp", host::Language::native},
                                                         {"python", host::Language::python},
                                                         {"matlab", host::Language::matlab}};
};

}  // namespace

int run_command_line(int argc, char** argv) { return CommandLine().execute(argc, argv); }

}  // namespace kafbench::cli
