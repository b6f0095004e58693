// Which rows of a dataset make its samples, and in what order.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <schedule/timetable.hpp>

#include "sections.hpp"

namespace kafbench::suite {

namespace {

// The column in use that has the most.
std::string describe_blanks(const Draft& draft) {
  const pipeline::Timeline& timeline = draft.dataset.timeline;
  std::pair<std::ptrdiff_t, std::size_t> most{0, 0};
  for (const std::size_t column : draft.dataset.used_columns()) {
    const auto blanks = std::ranges::count_if(draft.table->columns[column].values,
                                              [](double x) { return std::isnan(x); });
    most = std::max(
        most,
        {blanks - std::ranges::count(timeline.file_rows, pipeline::Timeline::no_row), column});
  }
  if (most.first == 0) return "";
  return fmt::format(" The column with the most blanks is {}, with {}.",
                     draft.dataset.column_names[most.second], most.first);
}

// Whether the sample at this row would need both the training rows and a test set of its own.
bool spans_both(const Dataset& dataset, std::size_t row) {
  const pipeline::Layout& layout = dataset.layout;
  if (row < layout.test_start) return layout.last_row(row) >= layout.test_start;
  if (layout.given > 0)
    return layout.target_row(row) < layout.test_start + layout.given * layout.series;
  if (row < layout.test_start + dataset.first_position() * layout.series) return true;
  // A change is measured from an earlier target.
  return !dataset.zero_padded && !layout.has_past(layout.target_row(row)) &&
         std::ranges::any_of(dataset.algorithms, &pipeline::Layout::is_differenced,
                             &Algorithm::layout);
}

// The two parts may be from any times, so each has a timetable of its own. Every training target
// is known before the test starts. `train` may be null.
schedule::Timetable train_then_test(const pipeline::Rows& rows, const Node* train, const Node& key,
                                    Draft& draft) {
  Dataset& dataset = draft.dataset;
  const auto timetable_of = [&](bool is_test) {
    const auto is_other = [&](std::size_t row) {
      return (row >= dataset.layout.test_start) != is_test;
    };
    pipeline::Timeline timeline = dataset.timeline;
    pipeline::Rows own = rows;
    std::erase_if(timeline.order, is_other);
    std::erase_if(own, is_other);
    schedule::Timetable made =
        schedule::make_timetable(timeline, *draft.table, dataset.layout, std::move(own));
    if (made.rows.empty() && is_test && dataset.layout.given > 0)
      key.fail(fmt::format(
          "the test rows of {} make no complete sample after the {} that simulate gives",
          dataset.label, dataset.layout.given));
    if (made.rows.empty())
      key.fail(fmt::format(
          "the {} rows of {} make no complete sample with lags and a horizon that span {} rows",
          is_test ? "test" : "training", dataset.label, dataset.layout.span() + 1));
    return made;
  };
  schedule::Timetable both = timetable_of(false);
  const schedule::Timetable test = timetable_of(true);
  const std::size_t all = both.rows.size();
  dataset.unscored = train != nullptr ? read_share(*train, dataset.label, all, 1, all) : all;
  if (dataset.unscored < all)
    dataset.notes.push_back(
        fmt::format("Only the first {} of the {} training samples are used, as train asks.",
                    dataset.unscored, all));
  both.rows.resize(dataset.unscored);
  both.rows.insert(both.rows.end(), test.rows.begin(), test.rows.end());
  both.overtaken += test.overtaken;
  if (!both.arrivals) return both;
  const std::size_t leads = dataset.layout.leads().size();
  std::vector<pipeline::Arrivals> of_leads;
  for (std::size_t lead = 0; lead < leads; ++lead) {
    const pipeline::Arrivals training = pipeline::arrivals_at(both.arrivals, lead, leads);
    const pipeline::Arrivals testing = pipeline::arrivals_at(test.arrivals, lead, leads);
    std::vector<std::uint32_t> arrivals;
    for (std::size_t n = 0; n <= both.rows.size(); ++n)
      arrivals.push_back(static_cast<std::uint32_t>(
          n < dataset.unscored
              ? pipeline::known_before(training, n)
              : dataset.unscored + pipeline::known_before(testing, n - dataset.unscored)));
    of_leads.push_back(std::make_shared<const std::vector<std::uint32_t>>(std::move(arrivals)));
  }
  both.arrivals = pipeline::join_arrivals(of_leads, both.rows.size());
  return both;
}

}  // namespace

std::size_t read_share(const Node& node, const std::string& label, std::size_t samples,
                       std::size_t least, std::size_t most) {
  const double value = node.number();
  const bool is_fraction = !node.is_integer() && value <= 1;
  // The small term keeps 0.29 of 100 from becoming 28.
  const double count =
      is_fraction ? std::floor(value * static_cast<double>(samples) + 1e-6) : value;
  if (count != std::floor(count) || count < static_cast<double>(least) ||
      count > static_cast<double>(most)) {
    node.fail_expecting(
        fmt::format("a fraction or a count that is {} to {} of the {} samples of {}", least, most,
                    samples, label));
  }
  return static_cast<std::size_t>(count);
}

void choose_rows(const Suite& suite, const Node* share, Draft& draft) {
  Dataset& dataset = draft.dataset;
  const pipeline::Layout& layout = dataset.layout;
  pipeline::Rows rows =
      pipeline::rows_from(dataset.first_position() * layout.series, *draft.table, layout);
  // A row that the file lacks is no sample that was lost.
  std::erase_if(rows, [&](std::size_t row) {
    return dataset.timeline.file_row(layout.target_row(row)) == pipeline::Timeline::no_row ||
           (draft.test && spans_both(dataset, row));
  });
  const std::size_t candidates = rows.size();
  // Runs are averaged sample by sample, so a gap in one file is a gap in all.
  const std::size_t files =
      dataset.source.recordings.empty() ? 1 : dataset.runs / suite.protocol.runs_in_a_repetition();
  for (std::size_t i = 0; i < files; ++i) {
    const datasets::SharedTable table = i == 0 ? draft.table : suite.draw(dataset, i);
    dataset.drop_incomplete(rows, *table);
    if (!dataset.test_columns.empty()) dataset.drop_incomplete(rows, *dataset.for_testing(table));
  }
  dataset.incomplete = candidates - rows.size();
  auto [ordered, arrivals, overtaken] =
      draft.test
          ? train_then_test(rows, share, *draft.test->key, draft)
          : schedule::make_timetable(dataset.timeline, *draft.table, layout, std::move(rows));
  rows = std::move(ordered);
  dataset.arrivals = std::move(arrivals);
  if (overtaken > 0) {
    dataset.notes.push_back(fmt::format(
        "{} samples are left out, where a series goes on after a long pause. It was taken to have "
        "ended, so targets that they must not know had been learned. A time would settle that.",
        overtaken));
  }
  if (rows.size() < 2) {
    draft.node->fail(
        fmt::format("the {} rows of {} make {} complete samples with this embedding and horizon, "
                    "which is too few",
                    draft.table->rows(), dataset.label, rows.size()));
  }
  if (dataset.incomplete > 0) {
    dataset.notes.push_back(fmt::format(
        "{} of {} samples need a missing value, and are left out for every algorithm.{}",
        dataset.incomplete, candidates, describe_blanks(draft)));
  }
  dataset.rows = std::make_shared<const pipeline::Rows>(std::move(rows));
}

void leave_out_given(const Node& simulate, Draft& draft) {
  Dataset& dataset = draft.dataset;
  const pipeline::Layout& layout = dataset.layout;
  std::vector<std::size_t> ends(layout.series, layout.given * layout.series);
  pipeline::Rows rows;
  for (const std::uint32_t row : *dataset.rows) {
    std::size_t& end = ends[row % layout.series];
    const bool is_training = rows.size() < dataset.unscored;
    if (is_training) end = layout.target_row(row) + (layout.given + 1) * layout.series;
    if (is_training || layout.target_row(row) >= end) rows.push_back(row);
  }
  if (rows.size() == dataset.unscored)
    simulate.fail(fmt::format(
        "simulate gives {} targets, which leaves none of the {} test samples of {} to score",
        layout.given, dataset.rows->size() - dataset.unscored, dataset.label));
  std::ranges::sort(rows);
  schedule::Timetable timetable =
      schedule::make_timetable(dataset.timeline, *draft.table, layout, std::move(rows));
  dataset.rows = std::make_shared<const pipeline::Rows>(std::move(timetable.rows));
  dataset.arrivals = std::move(timetable.arrivals);
}

}  // namespace kafbench::suite
