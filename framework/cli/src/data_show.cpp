#include <fmt/format.h>
#include <fmt/ranges.h>

#include <base/atomic_file.hpp>
#include <base/folders.hpp>
#include <base/names.hpp>
#include <base/shell.hpp>
#include <cmath>
#include <datasets/complex_text.hpp>
#include <datasets/moments.hpp>
#include <pipeline/columns.hpp>
#include <pipeline/suspicions.hpp>
#include <reports/wording.hpp>
#include <results/csv.hpp>
#include <suite/suite.hpp>

#include "plugins.hpp"
#include "stored.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

std::string describe_texts(const datasets::Column& column) {
  using datasets::Content;
  const Content kind = column.spelling.kind;
  if (kind == Content::labels)
    return fmt::format("not numbers, but {} labels", column.spelling.labels.size());
  if (kind == Content::times_of_day) return "times of day";
  std::vector<double> times = column.values;
  for (std::size_t row = 0; row < std::min(column.zones.size(), times.size()); ++row)
    times[row] += column.zones[row];
  std::erase_if(times, [](double time) { return std::isnan(time); });
  if (kind != Content::dates || times.empty()) return "not numbers";
  const auto text = [](double time) {
    return datasets::format_time(time, std::fmod(time, datasets::seconds_in_a_day) != 0);
  };
  return fmt::format("dates, from {} to {}{}", text(times.front()), text(times.back()),
                     column.zones.empty() ? "" : ", by their own clock");
}

// Complex numbers have no order, so their least and greatest are magnitudes.
struct Extent {
  double least = HUGE_VAL;
  double greatest = -HUGE_VAL;
  std::size_t missing = 0;
};

Extent extent_of(const datasets::Column& column) {
  Extent extent;
  for (std::size_t row = 0; row < column.values.size(); ++row) {
    const double real = column.values[row];
    const double value = column.is_complex() ? std::hypot(real, column.imaginary[row]) : real;
    extent.missing += std::isnan(value) ? 1 : 0;
    extent.least = std::fmin(extent.least, value);
    extent.greatest = std::fmax(extent.greatest, value);
  }
  return extent;
}

std::string rounded_text(double figure) { return fmt::format("{:.5g}", figure); }

std::string rounded_text(double real, double imaginary) {
  return std::isnan(real) ? "nan" : fmt::format("{:.5g}{:+.5g}j", real, imaginary);
}

std::vector<std::string> describe_column(const datasets::Column& column, std::size_t number) {
  if (!column.has_numbers) return {std::to_string(number), column.name, describe_texts(column)};
  const auto [least, greatest, missing] = extent_of(column);
  if (least > greatest) return {std::to_string(number), column.name, "no values"};
  if (column.is_complex()) {
    return {std::to_string(number),
            column.name,
            std::to_string(missing),
            rounded_text(least),
            rounded_text(greatest),
            rounded_text(column.values.front(), column.imaginary.front()),
            rounded_text(column.values.back(), column.imaginary.back())};
  }
  return {std::to_string(number),
          column.name,
          std::to_string(missing),
          fmt::to_string(least),
          fmt::to_string(greatest),
          fmt::to_string(column.values.front()),
          fmt::to_string(column.values.back())};
}

void explain_complex_columns(const datasets::Table& table) {
  std::vector<std::string> names;
  for (const datasets::Column& column : table.columns) {
    if (column.is_complex()) names.push_back(column.name);
  }
  if (names.empty()) return;
  print_wrapped(fmt::format("Complex, so the least and the greatest are magnitudes: {}.",
                            fmt::join(names, ", ")),
                0);
}

void print_file(const datasets::Table& table) {
  print_line(fmt::format("{} rows and {} columns: {}.",
                         reports::grouped(static_cast<double>(table.rows())), table.columns.size(),
                         fmt::join(table.format, ", ")));
  for (const std::string& remark : table.remarks) print_line(remark);
  print_line();
  std::vector<std::vector<std::string>> rows{
      {"#", "column", "missing", "least", "greatest", "first", "last"}};
  for (const datasets::Column& column : table.columns)
    rows.push_back(describe_column(column, rows.size()));
  print_table(rows, "rlrrrrr");
  explain_complex_columns(table);
  for (const datasets::Column& column : table.columns) {
    const bool is_understood = column.spelling.kind != datasets::Content::numbers &&
                               column.spelling.kind != datasets::Content::prose;
    const std::string& fault = is_understood ? column.time_fault : column.fault;
    if (!fault.empty()) print_line("Cannot be used: " + fault);
    if (!column.doubt.empty()) print_line(column.doubt);
    if (column.is_complex()) continue;
    if (column.fault.empty() && pipeline::names_a_time(column)) {
      const auto index = static_cast<std::size_t>(&column - table.columns.data());
      if (const std::string reading = pipeline::Clock::of(table, {index}).describe(table);
          !reading.empty())
        print_line(reading);
    }
    if (const auto code =
            column.has_numbers ? pipeline::find_likely_code(column.values) : std::nullopt)
      print_line(
          fmt::format("The value {} in {} looks like a code for a missing one; see --missing.",
                      code->value, column.name));
  }
}

datasets::Moments moments_of(const std::vector<double>& values) {
  datasets::Moments moments;
  for (const double value : values) {
    if (!std::isnan(value)) moments.add(value);
  }
  return moments;
}

std::vector<std::string> describe_variable(const datasets::Column& column,
                                           const pipeline::Layout& layout, std::size_t index) {
  std::vector<std::string> roles;
  if (std::ranges::count(layout.columns(), index) > 0) roles.emplace_back("input");
  if (layout.is_target(index)) roles.emplace_back("target");
  if (layout.is_truth(index)) roles.emplace_back("truth");
  std::vector<std::string> cells{column.name, fmt::to_string(fmt::join(roles, ", "))};
  const auto [least, greatest, missing] = extent_of(column);
  if (least > greatest || !column.has_numbers) {
    cells.push_back(describe_texts(column));
    return cells;
  }
  const datasets::Moments real = moments_of(column.values);
  const datasets::Moments imaginary = moments_of(column.imaginary);
  cells.push_back(column.is_complex() ? rounded_text(real.mean(), imaginary.mean())
                                      : rounded_text(real.mean()));
  for (const double figure : {std::sqrt(real.variance() + imaginary.variance()), least, greatest})
    cells.push_back(rounded_text(figure));
  cells.push_back(std::to_string(missing));
  return cells;
}

void print_variables(const suite::Dataset& dataset, const datasets::Table& table) {
  print_line();
  std::vector<std::vector<std::string>> rows{
      {"column", "role", "mean", "deviation", "least", "greatest", "missing"}};
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    if (!dataset.timeline.has_added(i))
      rows.push_back(describe_variable(table.columns[i], dataset.layout, i));
  }
  print_table(rows, "llrrrrr");
  explain_complex_columns(table);
  print_line();
}

void print_drawn(const suite::Dataset& dataset, const datasets::Table& table, std::size_t run) {
  print_line(fmt::format("{}: {} rows and {} columns, in run {}.", dataset.label,
                         reports::grouped(static_cast<double>(table.rows())), table.columns.size(),
                         run));
  std::vector<std::size_t> changes;
  for (const std::size_t row : dataset.source.changes)
    changes.push_back(row < table.rows() ? dataset.timeline.file_row(row) : row);
  if (!changes.empty())
    print_wrapped(fmt::format("The system changes at row {}.", fmt::join(changes, ", ")), 2);
  for (const std::string& note : dataset.notes) print_wrapped("Note: " + note, 2);
  print_variables(dataset, table);
}

void print_test_set(const suite::Dataset& dataset, const datasets::Table& table) {
  print_wrapped(fmt::format("The test set is {}: {} rows.", dataset.origin.test_set(),
                            reports::grouped(static_cast<double>(table.rows()))),
                0);
  for (const std::string& warning : dataset.warnings) print_wrapped(warning, 2);
  print_variables(dataset, table);
}

// At full precision, so that the file gives the same results as the suite.
void write_rows(const datasets::Table& table, const std::function<void(std::string_view)>& put) {
  std::vector<const datasets::Column*> columns;
  std::vector<std::string> cells;
  for (const datasets::Column& column : table.columns) {
    if (!column.has_numbers && column.fault.empty()) continue;  // the times that a suite has added
    if (!column.has_numbers || !column.fault.empty()) {
      print_message(
          fmt::format("the CSV leaves out \"{}\", which is not all numbers", column.name));
      continue;
    }
    columns.push_back(&column);
    cells.push_back(results::csv_text(column.name));
  }
  put(fmt::format("{}\n", fmt::join(cells, ",")));
  for (std::size_t row = 0, rows = table.rows(); row < rows; ++row) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const double value = columns[i]->values[row];
      cells[i] = std::isnan(value) ? "NaN" : fmt::to_string(value);
      if (columns[i]->is_complex() && !std::isnan(value))
        cells[i] = datasets::complex_text({value, columns[i]->imaginary[row]});
    }
    put(fmt::format("{}\n", fmt::join(cells, ",")));
  }
}

ExitStatus save_table(const datasets::Table& table, const std::filesystem::path& path) {
  if (path == "-") write_rows(table, print_text);
  if (path.empty() || path == "-") return done;
  try {
    base::make_folder(path.parent_path());
    base::AtomicFile file(path);
    write_rows(table, [&](std::string_view text) { file.write(text); });
    file.commit();
  } catch (const std::system_error& error) {
    print_message(error.what());
    return not_saved;
  }
  print_line("CSV: " + path.string());
  return done;
}

std::vector<const suite::Dataset*> chosen_datasets(const suite::Suite& suite,
                                                   const DataOptions& options) {
  std::vector<const suite::Dataset*> chosen;
  std::vector<std::string> labels;
  for (const suite::Dataset& dataset : suite.datasets) {
    labels.push_back(dataset.label);
    if (options.dataset.empty() || options.dataset == dataset.label ||
        (dataset.sweep && options.dataset == dataset.sweep->experiment))
      chosen.push_back(&dataset);
  }
  if (chosen.empty())
    throw std::invalid_argument(fmt::format("the suite has no dataset \"{}\"; {}", options.dataset,
                                            base::suggest(options.dataset, labels)));
  if (chosen.size() > 1 && !options.csv.empty())
    throw std::invalid_argument(
        fmt::format("a CSV holds one dataset, and the suite has {}; choose one, as in --dataset {}",
                    chosen.size(), base::shell_word(chosen[0]->label)));
  return chosen;
}

ExitStatus show_suite(const DataOptions& options) {
  const datasets::ReadOptions& reading = options.reading;
  if (reading != datasets::ReadOptions())
    throw std::invalid_argument(
        "a suite says for itself how its files are read; set that in its [dataset]");
  const host::Registry plugins =
      load_plugins_to_run({.plugins = {.interpreters = options.interpreters}});
  const suite::Suite suite =
      suite::load_data(options.file, plugins, data_directory(options.data_directory));
  datasets::SharedTable table;
  for (const suite::Dataset* dataset : chosen_datasets(suite, options)) {
    if (!dataset->source.recordings.empty() && options.run >= dataset->runs)
      throw std::invalid_argument(
          fmt::format("{} has only the runs 0 to {}", dataset->label, dataset->runs - 1));
    const std::size_t repetition = options.run / suite.protocol.runs_in_a_repetition();
    table = suite.draw(*dataset, repetition);
    if (options.csv != "-") print_drawn(*dataset, *table, options.run);
    const std::optional<suite::TestSet>& test = dataset->test_set;
    if (test && options.csv != "-")
      print_test_set(*dataset, *test->source.draw(suite.data_seed(repetition), repetition));
    if (test && !options.csv.empty())
      print_message("the CSV has the training rows, and not the test set");
  }
  return save_table(*table, options.csv);
}

}  // namespace

ExitStatus data_show(const DataOptions& options) {
  if (std::error_code ignored; equivalent(options.file, options.csv, ignored))
    throw std::invalid_argument(
        fmt::format("the CSV would replace {}; choose another name", options.file.string()));
  if (base::lower_case(options.file.extension().string()) == ".toml") return show_suite(options);
  if (!options.dataset.empty() || options.run > 0)
    throw std::invalid_argument("--dataset and --run are for a suite, whose name ends in .toml");
  datasets::ReadOptions reading = options.reading;
  reading.amounts = true;
  const datasets::SharedTable table = datasets::open_file(options.file, reading).table(0);
  if (options.csv != "-") print_file(*table);
  return save_table(*table, options.csv);
}

}  // namespace kafbench::cli
