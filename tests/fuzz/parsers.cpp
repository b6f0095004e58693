// For libFuzzer. $PARSER picks the parser. It may refuse its input, but nothing else may happen.
#include <array>
#include <base/checksum.hpp>
#include <cstdlib>
#include <datasets/equations.hpp>
#include <datasets/readers.hpp>
#include <datasets/record_parser.hpp>
#include <datasets/row_parser.hpp>
#include <deploy/forecaster.hpp>
#include <deploy/model_file.hpp>
#include <numeric>
#include <sstream>

#include "readers/mat_elements.hpp"
#include "support/workbook.hpp"

using namespace kafbench;

namespace {

void check_table(const std::string& bytes) {
  const datasets::Table table = datasets::read_table(bytes, "fuzz");
  for (const datasets::Column& column : table.columns) {
    if (column.fault.empty() && column.values.size() != table.rows()) std::abort();
    if (column.is_complex() && column.imaginary.size() != column.values.size()) std::abort();
  }
}

// The text is a file, and then the lines that follow it.
void check_records(const std::string& text) {
  const datasets::Table table = datasets::read_table(text, "fuzz");
  std::vector<std::size_t> all(table.columns.size());
  std::iota(all.begin(), all.end(), 0);
  datasets::RecordParser parser(datasets::RecordFormat::of(table, all, {"-9"}), all, {all.back()});
  const std::size_t parts = parser.format().has_complex_column() ? 2 : 1;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    parser.parse(line, [&](std::span<const double> row) {
      if (row.size() != parts * all.size() + 1) std::abort();
    });
  }
}

// A line for each. muParser must take whatever the translator lets through.
void check_system(const std::string& text) {
  std::vector<datasets::Equation> equations;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) equations.push_back({line});
  const datasets::Table given{{{"u", {1, 2, datasets::no_value, -4, 5, 6}}}};
  try {
    datasets::System system(equations,
                            {{"a", {{2}}}, {"h", {{1, 0.5}, true}}, {"g", {{1, 0}, true, {-1, 2}}}},
                            {{"c", {0.1}}}, given);
    const datasets::Table run = system.simulate(given, 6, 1);
    system.changes(6);
    system.replay(run, 1, 4, std::array<std::size_t, 2>{0, 3}, {}, [](const datasets::Table*) {});
  } catch (const std::invalid_argument&) {
    std::abort();
  }
}

// The checksum is added, or no change would get past it. A model that loads must take rows, and be
// saved so that it loads again.
void check_model(const std::string& bytes) {
  static const auto plugin = host::open_plugin({.name = MEAN_PLUGIN});
  deploy::LiveModel model(
      deploy::from_model_file(bytes + "\nsha256 " + base::sha256(bytes) + '\n', *plugin, "fuzz"));
  if (!model.deployment().track) return;
  deploy::Forecaster forecaster(model);
  const pipeline::Feed& feed = forecaster.feed();
  for (int time = 38; time < 44; ++time) {
    std::vector<double> row(feed.blank_row().size(), time);
    for (const std::size_t key : feed.ordering().group) row[key] = time % 2;
    if (time % 3 == 0) row[feed.layout().targets.back().column] = datasets::no_value;
    forecaster.take(row);
  }
  deploy::from_model_file(deploy::to_model_file(model.deployment()), *plugin, "fuzz");
}

void parse(std::string_view parser, const std::string& bytes) {
  if (parser == "text") return check_table(bytes);
  if (parser == "records") return check_records(bytes);
  if (parser == "equations") return check_system(bytes);
  if (parser == "sheet") return check_table(test::workbook(bytes));
  if (parser == "worksheet") {
    test::Parts parts = test::workbook_parts("");
    parts["xl/two.xml"] = bytes;
    return check_table(test::zipped(parts));
  }
  if (parser == "octave") return check_table("# Created by Octave\n" + bytes);
  if (parser == "mat") {
    std::istringstream file(std::string(128, ' ') + bytes);
    datasets::list_mat_elements(file);
    return;
  }
  if (parser == "npy")
    return check_table(std::string("\x93NUMPY\1\0", 8) + static_cast<char>(bytes.find('\n')) +
                       '\0' + bytes);
  if (parser == "model") return check_model(bytes);
  datasets::RowParser rows(datasets::RowParser::Takes::complex_numbers);
  std::istringstream lines(bytes);
  for (std::string line; std::getline(lines, line);) rows.parse(line);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  static const char* parser = std::getenv("PARSER");
  try {
    parse(parser, {data, size});
  } catch (const std::runtime_error&) {
    // A refusal.
  } catch (const std::invalid_argument&) {
    // The list of a MAT-file's variables refuses in this way.
  }
  return 0;
}
