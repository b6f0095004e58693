// A test set with rows of its own: from `test_file`, `test_rows` or both.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <datasets/equations.hpp>
#include <datasets/matching.hpp>
#include <utility>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

std::optional<std::size_t> look_for_column(const std::string& name, const datasets::Table& table) {
  try {
    return table.find(name, "");
  } catch (const datasets::DataError&) {
    return std::nullopt;
  }
}

// A swap of two columns of the files is made as the test file is read, so that equations see it.
// One with a variable of the equations is left for read_scoring().
void read_file_swaps(const Node& swaps, const datasets::Table& model, const datasets::Table& file,
                     TestDraft& test, Draft& draft) {
  std::vector<std::string> phrases;
  for (const Node& member : swaps.members()) {
    const std::optional<std::size_t> column = look_for_column(member.key(), model);
    const std::string name = member.is_number() ? fmt::to_string(member.number()) : member.text();
    const auto own = member.is_text() ? look_for_column(name, *draft.table) : std::nullopt;
    if (!column || (own >= model.columns.size() && !look_for_column(name, file))) continue;
    try {
      if (!test.swaps.emplace(*column, file.find(name, test.file)).second)
        member.fail(fmt::format("test_columns has \"{}\" twice", model.columns[*column].name));
    } catch (const datasets::DataError& error) {
      member.fail(error.what());
    }
    test.swapped_keys.insert(member.key());
    const std::string& found = file.columns[test.swaps[*column]].name;
    if (own && own != column) test.stand_ins.insert(*own);
    phrases.push_back(fmt::format("{} in place of {}", found, model.columns[*column].name));
  }
  for (const auto& swap : test.swaps) test.stand_ins.erase(swap.first);
  if (!phrases.empty())
    draft.dataset.origin.keys["test_columns"] = fmt::to_string(fmt::join(phrases, ", and "));
}

void match_test_files(datasets::Source& source, const datasets::Table& model, TestDraft& test) {
  const auto match = [&](const datasets::SharedTable& table) {
    datasets::Matched matched = datasets::match_columns(*table, test.file, model, test.swaps);
    test.misfits.merge(matched.misfits);
    return std::make_shared<const datasets::Table>(std::move(matched.table));
  };
  source.table = datasets::for_every_seed(match(source.table(0)));
  for (datasets::SharedTable& recording : source.recordings) recording = match(recording);
}

void check_fits(std::size_t column, const TestDraft& test) {
  if (test.misfits.contains(column)) test.key->fail(test.misfits.at(column));
}

// Its rows go through all that the training rows do.
void complete_test_set(TestSet& set, const TestDraft& test, Draft& draft) {
  Dataset& dataset = draft.dataset;
  const pipeline::Ordering& ordering = dataset.timeline.ordering;
  for (const std::size_t column : ordering.group) check_fits(column, test);
  if (ordering.clock) {
    for (const std::size_t column : ordering.clock->columns) check_fits(column, test);
  }
  try {
    set.timeline = arrange_test_set(set.source.table(0), draft);
  } catch (const datasets::DataError& error) {
    test.key->fail(fmt::format("in the test set, {}", error.what()));
  }
  const datasets::Table& table = *set.timeline.table;
  set.timeline.count_rows_from(set.source.first_row, table.rows());
  set.source.table = datasets::for_every_seed(set.timeline.table);
  set.source.part = datasets::Part::test;
  set.source.system_rows = table.rows();
  if (table.columns.size() < draft.table->columns.size()) set.source.system = dataset.source.system;
  for (const auto* remarks : {&table.remarks, &std::as_const(set.timeline.remarks)}) {
    for (const std::string& remark : *remarks) {
      if (std::ranges::count(dataset.notes, remark) == 0)
        dataset.notes.push_back("In the test set: " + remark);
    }
  }
  if (const int rate = draft.table->sample_rate;
      rate != 0 && table.sample_rate != 0 && rate != table.sample_rate)
    dataset.warnings.push_back(fmt::format(
        "But the test set is sampled at {} Hz, and the training rows at {} Hz, so a lag "
        "means something else there.",
        table.sample_rate, rate));
}

// The columns of the test file that a sample reads, itself or through equations.
std::set<std::size_t> needed_columns(const Dataset& dataset, const TestSet& set,
                                     std::size_t count) {
  std::set<std::size_t> needed;
  for (const std::size_t used : dataset.used_columns()) {
    if (used < count) needed.insert(used);
    for (std::size_t column = 0; used >= count && set.source.system && column < count; ++column) {
      if (set.source.system->least_lag(used, column)) needed.insert(column);
    }
  }
  return needed;
}

// A swap must have an effect, and must not hand the answer to an algorithm.
void check_file_swaps(const Node& swaps, const std::set<std::size_t>& needed, const TestDraft& test,
                      const Dataset& dataset) {
  const pipeline::Ordering& ordering = dataset.timeline.ordering;
  for (const auto& swap : test.swaps) {
    const std::size_t column = swap.first;
    if (needed.contains(column) || std::ranges::count(ordering.group, column) > 0 ||
        (ordering.clock && std::ranges::count(ordering.clock->columns, column) > 0))
      continue;
    swaps.fail(fmt::format(
        R"("{}" is not used, so to swap it does nothing; write the training column first)",
        dataset.column_names[column]));
  }
}

void check_answer_is_hidden(const Node& swaps, const datasets::Table& table,
                            const Dataset& dataset) {
  const auto is_scored = [&](const datasets::Column& column) {
    return std::ranges::any_of(dataset.layout.targets, [&](const pipeline::Target& target) {
      return column.has_values_of(table.columns[target.scored()]);
    });
  };
  for (const Algorithm& algorithm : dataset.algorithms) {
    for (const pipeline::Input& input : algorithm.layout.inputs) {
      if (algorithm.layout.distance(input) <= 0 && is_scored(table.columns[input.column]))
        swaps.fail(fmt::format(
            R"(in the test set, the input "{}" would be what is scored, which gives the answer away)",
            dataset.column_names[input.column]));
    }
  }
}

std::set<std::string> labels_in(const datasets::Column& column) {
  std::set<std::string> labels;
  if (!column.is_category()) return labels;
  for (const double value : column.values) {
    if (!std::isnan(value)) labels.insert(column.spelling.labels[static_cast<std::size_t>(value)]);
  }
  return labels;
}

// The inputs were chosen without them.
void note_new_labels(const std::set<std::size_t>& needed, const datasets::Table& table,
                     Draft& draft) {
  for (const std::size_t column : needed) {
    std::set<std::string> unseen = labels_in(table.columns[column]);
    for (const std::string& label : labels_in(draft.table->columns[column])) unseen.erase(label);
    if (unseen.empty()) continue;
    draft.dataset.notes.push_back(fmt::format(
        R"(In the test set, {} has a label that the training rows lack, "{}"{}. No input stands for it.)",
        draft.dataset.column_names[column], *unseen.begin(),
        unseen.size() > 1 ? fmt::format(", and {} more", unseen.size() - 1) : ""));
  }
}

// Whether a stretch from the start, the middle or the end of one stands in the other too. It must
// have so many different values that this is no chance.
bool shares_a_stretch(std::span<const double> one, std::span<const double> other) {
  constexpr std::size_t length = 40;
  for (std::size_t i = 0; i < 3 && one.size() >= length; ++i) {
    const std::span stretch = one.subspan(i * (one.size() - length) / 2, length);
    if (std::search(other.begin(), other.end(), stretch.begin(), stretch.end()) != other.end() &&
        std::set(stretch.begin(), stretch.end()).size() > length / 2)
      return true;
  }
  return false;
}

void warn_of_overlap(const std::set<std::size_t>& needed, const datasets::Table& table,
                     const TestSet& set, const TestDraft& test, Draft& draft) {
  Dataset& dataset = draft.dataset;
  const auto span_of = [](const pipeline::Timeline& line, const datasets::Table& rows) {
    datasets::RowRange range{SIZE_MAX, 0};
    for (std::size_t row = 0, end = rows.rows(); row < end; ++row) {
      if (const std::size_t own = line.file_row(row); own != pipeline::Timeline::no_row)
        range = {std::min(range.first, own), std::max(range.last, own)};
    }
    return range;
  };
  const datasets::RowRange trained = span_of(dataset.timeline, *draft.table);
  const datasets::RowRange tested = span_of(set.timeline, table);
  const std::size_t first = std::max(trained.first, tested.first);
  const std::size_t last = std::min(trained.last, tested.last);
  const std::vector<double>& training =
      draft.table->columns[dataset.layout.targets[0].column].values;
  const std::vector<double>& testing = table.columns[dataset.layout.targets[0].column].values;
  const bool is_same_data =
      set.source.checksum == dataset.source.checksum &&
      std::ranges::any_of(needed, [&](std::size_t column) { return !test.swaps.contains(column); });
  if (is_same_data && first <= last) {
    dataset.warnings.push_back(fmt::format(
        "But rows {} to {} are both learned and tested, so the scores are too good.", first, last));
  } else if (!is_same_data &&
             (shares_a_stretch(testing, training) || shares_a_stretch(training, testing))) {
    dataset.warnings.emplace_back(
        "But the test set repeats a stretch of the training targets, so the scores may be too "
        "good.");
  }
}

}  // namespace

void read_test_set(const Node* protocol, const Suite& suite, const Folders& folders,
                   const datasets::Table& given, Opened& opened, Draft& draft) {
  Dataset& dataset = draft.dataset;
  const Node* file = own_or_shared(draft, protocol, "test_file");
  const Node* rows = own_or_shared(draft, protocol, "test_rows");
  TestDraft test{.key = file != nullptr ? file : rows, .training = draft.table};
  if (suite.protocol.kind != results::ProtocolKind::holdout)
    test.key->fail(
        fmt::format(R"({} gives the test set of a holdout; set kind = "holdout" in [protocol])",
                    test.key->key()));
  if (file == nullptr && dataset.source.checksum.empty())
    rows->fail("test_rows needs a file to take them from; name one in test_file");
  TestSet& set = dataset.test_set.emplace();
  try {
    set.source = open_test_files(file, Cut::of(rows, nullptr), given, folders, opened, draft);
  } catch (const datasets::DataError& error) {
    test.key->fail(error.what());
  }
  if (const std::size_t files = set.source.recordings.size();
      files > 0 && files != dataset.source.recordings.size())
    test.key->fail(fmt::format(
        "test_file names {} files, and the dataset has {}; give one for all runs, or one for each",
        files, std::max<std::size_t>(dataset.source.recordings.size(), 1)));
  if (file != nullptr) record_files(*file, dataset.origin);
  if (file != nullptr) dataset.origin.keys["test_sha256"] = set.source.checksum;
  if (rows != nullptr) dataset.origin.keys["test_rows"] = describe_rows(set.source);
  std::ranges::copy(set.source.files, std::back_inserter(dataset.source.files));

  // A system of equations alone is tested on a file that has their variables.
  const datasets::Table& model = given.columns.empty() ? *draft.table : given;
  test.columns = model.columns.size();
  test.file = set.source.files.size() == 1 ? set.source.files[0].string() : "the test set";
  if (const Node* swaps = own_or_shared(draft, protocol, "test_columns"))
    read_file_swaps(*swaps, model, *set.source.table(0), test, draft);
  match_test_files(set.source, model, test);
  complete_test_set(set, test, draft);
  draft.test = std::move(test);
}

void check_test_set(const Node* protocol, const Suite& suite, Draft& draft) {
  const Dataset& dataset = draft.dataset;
  if (!draft.test || !dataset.test_set) return;
  const TestDraft& test = *draft.test;
  const TestSet& set = *dataset.test_set;
  const std::set<std::size_t> needed = needed_columns(dataset, set, test.columns);
  const Node* swaps = test.swaps.empty() ? nullptr : own_or_shared(draft, protocol, "test_columns");
  if (swaps != nullptr) check_file_swaps(*swaps, needed, test, dataset);
  for (const std::size_t column : needed) check_fits(column, test);
  const datasets::SharedTable table = set.source.draw(suite.data_seed(0), 0);
  if (swaps != nullptr) check_answer_is_hidden(*swaps, *table, dataset);
  note_new_labels(needed, *table, draft);
  warn_of_overlap(needed, *table, set, test, draft);
}

void stack_test_set(const Suite& suite, Draft& draft) {
  Dataset& dataset = draft.dataset;
  if (!draft.test || !dataset.test_set) return;
  const Node& key = *draft.test->key;
  TestSet& set = *dataset.test_set;
  const pipeline::Stacking& stacking = set.stacking.emplace(
      dataset.timeline, *draft.table, set.timeline, *set.source.draw(suite.data_seed(0), 0));
  draft.table = suite.draw(dataset, 0);
  const datasets::Source& source = dataset.source;
  if (!source.checksum.empty() && !source.system && source.recordings.empty())
    set.only_table = draft.table;
  dataset.timeline = stacking.join(dataset.timeline, set.timeline);
  if (dataset.timeline.table) dataset.timeline.table = draft.table;
  const auto extend = [&](pipeline::Layout& layout) {
    layout.series = dataset.timeline.series;
    layout.test_start = dataset.timeline.test_start;
    check_reach(key, dataset, layout);
  };
  extend(dataset.layout);
  for (Algorithm& algorithm : dataset.algorithms) extend(algorithm.layout);
}

}  // namespace kafbench::suite
