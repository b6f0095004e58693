// The runs that tuning draws apart, under choose_on = "pilot".
#include <fmt/format.h>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

// A rare impulse may leave two runs alike, so a few are looked at.
bool pilots_have_own_data(const Suite& suite, const Draft& draft) {
  const Dataset& dataset = draft.dataset;
  for (std::size_t i = 0; i < 5; ++i) {
    const datasets::SharedTable table = dataset.source.draw(suite.pilot_seed(i), 0);
    for (const std::size_t column : dataset.used_columns()) {
      if (!table->columns[column].has_values_of(draft.table->columns[column])) return true;
    }
  }
  return false;
}

}  // namespace

void settle_pilot(const Node* tuning, const Suite& suite, Draft& draft) {
  Dataset& dataset = draft.dataset;
  if (suite.tuning.data != Tuning::Data::pilot || !dataset.is_tuned()) return;
  if (dataset.test_set) {
    tuning->find("choose_on")
        ->fail(fmt::format(
            R"(pilot runs would be scored on the test set of {}; use choose_on = "validation")",
            dataset.label));
  }
  if (!pilots_have_own_data(suite, draft)) {
    tuning->find("choose_on")
        ->fail(fmt::format(
            R"(pilot runs need data of their own, but every run of {} has the same, so they would be its test data; use choose_on = "validation")",
            dataset.label));
  }
  dataset.pilot_runs =
      suite.tuning.pilot_runs.value_or(std::clamp<std::size_t>(dataset.runs, 3, 10));
  if (!dataset.source.checksum.empty())
    dataset.notes.emplace_back(
        "The pilot runs draw their own random numbers, but are made from the same file as the "
        "scored runs, so tuning has seen that much of the test data.");
}

}  // namespace kafbench::suite
