#include <base/replaced.hpp>
#include <datasets/files.hpp>
#include <datasets/matching.hpp>
#include <suite/comparison.hpp>

#include "execute.hpp"
#include "field.hpp"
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
  return {
      .targets = targets_in(options, table),
      .inputs = rejoined(options.inputs, table),
      .excluded = rejoined(options.excluded, table),
      .time = rejoined(options.time, table),
      .group = rejoined(options.group, table),
      .lags = options.lags && !chooses_lags ? std::optional<std::size_t>(std::stoul(*options.lags))
                                            : std::nullopt,
      .chooses_lags = chooses_lags,
      .horizon = options.horizon,
      .skip = options.skip,
      .shuffles = options.shuffles,
      .known = rejoined(options.known, table),
      .delay = options.delay.value_or(0),
      .first_lead = options.first_lead,
      .given = options.simulate.value_or(0),
      .bounds = options.bounds.empty() ? pipeline::Bounds()
                                       : pipeline::Bounds{options.bounds[0], options.bounds[1]}};
}

// A target of two labels has numbers under a measure that counts errors.
datasets::Source with_coded_target(datasets::Source source, const std::string& name,
                                   const CompareOptions& options) {
  const datasets::SharedTable table = source.table(0);
  const std::size_t target = table->find(name, source.name);
  const datasets::Column& column = table->columns[target];
  if (!column.is_category() || column.spelling.labels.size() != 2) return source;
  const results::Measure* measure = results::find_measure(options.run.measure);
  if (measure != nullptr && !measure->counts_errors())
    throw datasets::DataError(
        column.fault +
        "; a target of two labels is scored by its error rate, so leave out --measure");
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

// The one that is asked for, or for a target of two labels its error rate.
std::string measure_for(const choice::Choice& choice, const CompareOptions& options) {
  const bool has_labels =
      std::ranges::any_of(choice.layout.targets, [&](const pipeline::Target& target) {
        return choice.timeline.table->columns[target.column].spelling.kind ==
               datasets::Content::labels;
      });
  return has_labels && options.run.measure.empty() ? "ber" : options.run.measure;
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
    return suite::draft_comparison(
               {from_suite(options.file, options), test ? from_suite(options.test, options) : "",
                options.reading, source.name, measure_for(choice, options), options.interval},
               choice) +
           field_for(choice, options.skip.has_value()) + added_algorithms(options);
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
