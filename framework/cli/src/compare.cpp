#include <base/replaced.hpp>
#include <datasets/files.hpp>
#include <datasets/matching.hpp>
#include <suite/comparison.hpp>

#include "embedded.hpp"
#include "execute.hpp"
#include "plugins.hpp"
#include "stored.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

// A suite names its files from the suite's own folder.
std::string from_suite(const std::filesystem::path& file, const CompareOptions& options) {
  namespace fs = std::filesystem;
  if (options.save_suite.empty() || file.is_absolute()) return file;
  return fs::proximate(fs::absolute(file), fs::absolute(options.save_suite).parent_path());
}

bool has_column(const datasets::Table& table, const std::string& name) try {
  return table.find(name, "") < table.columns.size();
} catch (const datasets::DataError&) {
  return false;
}

// A list is cut at its commas, and so is a name that has one.
std::vector<std::string> rejoined(std::vector<std::string> names, const datasets::Table& table) {
  const auto is_column = [&](const std::string& name) { return has_column(table, name); };
  for (auto first = names.begin(); first != names.end(); ++first) {
    std::string joined = *first;
    for (auto last = first + 1; last != names.end() && !is_column(*first); ++last) {
      if (!is_column(joined += "," + *last)) continue;
      *first = joined;
      names.erase(first + 1, last + 1);
      break;
    }
  }
  return names;
}

// A column called "Load, kW" is one target, even if there are others called Load and kW.
std::vector<std::string> targets_in(const CompareOptions& options, const datasets::Table& table) {
  std::vector<std::string> names;
  bool has_any = false;
  for (std::string rest = options.target + ','; !rest.empty();) {
    std::size_t end = rest.rfind(',');
    while (end > rest.find(',') && !has_column(table, rest.substr(0, end)))
      end = rest.rfind(',', end - 1);
    has_any = has_column(table, names.emplace_back(rest.substr(0, end))) || has_any;
    rest.erase(0, end + 1);
  }
  // Otherwise it is more likely one name that is misspelt.
  return has_any ? names : std::vector{options.target};
}

choice::Wishes wishes_in(const CompareOptions& options, const datasets::Table& table) {
  const bool chooses_lags = options.lags == "auto";
  return {.targets = targets_in(options, table),
          .inputs = rejoined(options.inputs, table),
          .excluded = rejoined(options.excluded, table),
          .time = rejoined(options.time, table),
          .group = rejoined(options.group, table),
          .lags = options.lags && !chooses_lags
                      ? std::optional<std::size_t>(std::stoul(*options.lags))
                      : std::nullopt,
          .chooses_lags = chooses_lags,
          .horizon = options.horizon,
          .skip = options.skip,
          .shuffles = options.shuffles};
}

// A target of two labels has numbers under a measure that counts errors.
datasets::Source with_coded_target(datasets::Source source, const std::string& name,
                                   const CompareOptions& options) {
  const datasets::SharedTable table = source.table(0);
  const std::size_t target = table->find(name, source.name);
  const datasets::Column& column = table->columns[target];
  if (!column.is_category() || column.spelling.labels.size() != 2) return source;
  const results::Measure* measure = results::find_measure(options.run.measure);
  if (measure == nullptr || !measure->counts_errors())
    throw datasets::DataError(column.fault + "; for a target of two labels, give --measure ber");
  datasets::Table coded = *table;
  code_two_labels(coded.columns[target]);
  coded.remarks.push_back(describe_coding(coded.columns[target]));
  source.table =
      datasets::for_every_seed(std::make_shared<const datasets::Table>(std::move(coded)));
  return source;
}

datasets::Source open_coded(const datasets::ReadOptions& reading, const CompareOptions& options) {
  datasets::Source source = datasets::open_file(options.file, reading);
  for (const std::string& name : targets_in(options, *source.table(0)))
    source = with_coded_target(std::move(source), name, options);
  return source;
}

// A group that is only found in the file is then read again, as the saved suite will read it.
datasets::Source open_with_group(const CompareOptions& options) {
  datasets::ReadOptions reading = options.reading;
  reading.keys = options.group;
  datasets::Source source = open_coded(reading, options);
  if (!options.group.empty() || !is_regular_file(options.file)) return source;
  const datasets::SharedTable table = source.table(0);
  for (const std::size_t key : choice::find_group(*table, source.name, wishes_in(options, *table)))
    reading.keys.push_back(table->columns[key].name);
  return reading.keys.empty() ? source : open_coded(reading, options);
}

// As the saved suite will read it.
datasets::Source open_test(const CompareOptions& options, const datasets::Table& training) {
  datasets::ReadOptions reading = options.reading;
  for (const datasets::Column& column : training.columns) {
    if (column.spelling.is_key) reading.keys.push_back(column.name);
  }
  if (!reading.dates) reading.dates = datasets::date_order_in(training);
  return datasets::open_file(options.test, reading);
}

// The largest dictionary for which the field's least-squares filter, at 5r² multiplications a step,
// stays within a fixed number of them over its draws and its run. The clock has no say, so every
// machine gives the same numbers. With --skip, nor has the length of the file.
std::size_t affordable_atoms(const choice::Choice& choice, const CompareOptions& options) {
  constexpr double multiplications = 3e10;
  constexpr std::size_t draws = 30;
  const std::size_t steps = draws * choice.skip + (options.skip ? 5 * choice.skip : choice.samples);
  const double atoms = std::sqrt(multiplications / (5 * static_cast<double>(steps)));
  return 10 * static_cast<std::size_t>(std::clamp(atoms, 100.0, 500.0) / 10);
}

std::string field_for(const choice::Choice& choice, const CompareOptions& options) {
  const std::size_t atoms = affordable_atoms(choice, options);
  // A network of n weights takes 2n² multiplications, and gets as many as that filter.
  const std::size_t hidden =
      std::clamp<std::size_t>(3 * atoms / 2 / (choice.layout.dimension() + 2), 1, 12);
  std::string text =
      base::replaced(base::replaced(embedded::field(), "{{atoms}}", std::to_string(atoms)),
                     "{{hidden}}", std::to_string(hidden));
  if (choice.layout.has_complex_input()) text += embedded::complex_field();
  if (choice.layout.is_differenced()) text += embedded::drift();
  const auto add_season = [&](std::optional<std::size_t> period, const char* kind,
                              const char* difference) {
    if (!period) return;
    text += base::replaced(
        base::replaced(base::replaced(embedded::season(), "{{period}}", std::to_string(*period)),
                       "{{kind}}", kind),
        "{{difference}}", difference);
  };
  add_season(choice.season, "", "false");
  add_season(choice.season_of_changes, " drift", "\"target\"");
  return text;
}

std::string added_algorithms(const CompareOptions& options) {
  std::string text;
  for (const std::string& argument : options.run.added) {
    suite::Newcomer newcomer(argument);
    if (newcomer.is_file_of_algorithms()) continue;
    const host::Source source{host::language_of(newcomer.name), newcomer.name};
    if (source.language != host::Language::native && !source.file().empty()) {
      const std::filesystem::path folder =
          from_suite(("." / std::filesystem::path(source.name)).parent_path(), options);
      newcomer.name = (folder / source.short_name()).lexically_normal();
    }
    text += newcomer.section(true);
  }
  return text;
}

std::vector<std::string> files_of_algorithms(const CompareOptions& options) {
  std::vector<std::string> files = options.run.added;
  std::erase_if(files, [](const std::string& argument) {
    return !suite::Newcomer(argument).is_file_of_algorithms();
  });
  return files;
}

void check_suite_is_no_input(const CompareOptions& options) {
  const auto refuse_if_same = [&](const std::filesystem::path& input, const std::string& what) {
    if (std::error_code ignored; equivalent(input, options.save_suite, ignored))
      throw std::invalid_argument("--save-suite names " + what + " itself; give another name");
  };
  refuse_if_same(options.file, "the data file");
  refuse_if_same(options.test, "the test file");
  for (const std::string& argument : files_of_algorithms(options))
    refuse_if_same(suite::Newcomer(argument).name, "the file of --with");
}

}  // namespace

ExitStatus compare(const CompareOptions& options) {
  check_suite_is_no_input(options);
  const host::Registry plugins = load_plugins_to_run(options.run);
  const datasets::Source source = open_with_group(options);
  std::optional<datasets::Source> test;
  if (!options.test.empty()) test = open_test(options, *source.table(0));
  const std::string draft = [&] {
    choice::Wishes wishes = wishes_in(options, *source.table(0));
    if (test) wishes.test_rows = test->table(0)->rows();
    const choice::Choice choice = choice::choose(source.table(0), source.name, wishes);
    return suite::draft_comparison(from_suite(options.file, options),
                                   test ? from_suite(options.test, options) : "", options.reading,
                                   source.name, choice, options.run.measure) +
           field_for(choice, options) + added_algorithms(options);
  }();
  const std::filesystem::path name =
      options.save_suite.empty() ? options.file.stem() += ".toml" : options.save_suite;
  const suite::Suite suite = suite::load_drafted(
      draft, name, source, plugins, test ? &*test : nullptr, files_of_algorithms(options));
  const std::string& text = suite.text;

  if (!options.save_suite.empty()) {
    // An earlier suite may hold the user's edits.
    if (is_regular_file(options.save_suite) && datasets::read_bytes(options.save_suite) != text)
      set_aside(options.save_suite);
    save_files(options.save_suite.parent_path(), {{options.save_suite.filename(), text}});
  }
  print_wrapped(suite.description, 0);
  print_line();
  return execute(suite, options.run, options.file.stem());
}

}  // namespace kafbench::cli
