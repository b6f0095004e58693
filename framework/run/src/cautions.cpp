#include "cautions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <datasets/complex_text.hpp>
#include <results/breakdown.hpp>
#include <results/summary.hpp>

namespace kafbench::run {
namespace {

// Fewer samples than this have too chancy a range to judge others by.
constexpr std::size_t fewest_for_a_range = 20;
constexpr std::size_t most_named_columns = 6;

// Whether anything was fitted to the inputs before the score started, and then left as it was.
bool rests_on_start(const suite::Suite& suite, const suite::Algorithm& algorithm) {
  return !algorithm.plugin->ignores_inputs() &&
         (suite.protocol.kind != results::ProtocolKind::online || algorithm.layout.standardize ||
          algorithm.scaled_parameter() || !algorithm.axes.empty());
}

// The share of the scored samples in which an input is beyond its range by more than that range.
double share_far_outside(const pipeline::Samples& samples, std::size_t index,
                         const pipeline::Extent& extent, const trial::Split& split) {
  const double reach = std::max(extent.high() - extent.low(), 2 * extent.rounding());
  std::size_t far = 0;
  for (std::size_t n = split.first_scored; n < split.samples; ++n) {
    const double value = samples.raw_input(n, index);
    far += value < extent.low() - reach || value > extent.high() + reach ? 1 : 0;
  }
  return static_cast<double>(far) / static_cast<double>(split.samples - split.first_scored);
}

bool moves_later(const pipeline::Samples& samples, std::size_t index) {
  for (std::size_t n = samples.known(); n < samples.size(); ++n) {
    if (samples.standardizer(index).has_moved(samples.raw_input(n, index))) return true;
  }
  return false;
}

// Whether an input of many values has just one for the first half of the known samples.
bool starts_still(const pipeline::Samples& samples, std::size_t index) {
  const std::span first = samples.known_rows().first(samples.known_rows().size() / 2);
  return first.size() >= fewest_for_a_range && !samples.known_extent(index).has_few_values() &&
         samples.pipeline().extent(*samples.prepared().table, first, index).is_constant();
}

std::string first_few(const std::set<std::string>& names) {
  const std::vector all(names.begin(), names.end());
  const std::size_t shown = std::min(all.size(), most_named_columns);
  return fmt::format("{}{}", fmt::join(all.data(), all.data() + shown, ", "),
                     shown < all.size() ? fmt::format(" and {} more", all.size() - shown) : "");
}

// The names of inputs, by what is odd about them.
struct OddInputs {
  std::set<std::string> held;
  std::set<std::string> late;
  std::set<std::string> slow;
  std::set<std::string> straying;
};

OddInputs find_odd_inputs(const suite::Suite& suite, const suite::Dataset& dataset,
                          const Fold& fold) {
  OddInputs odd;
  std::set<const pipeline::Samples*> seen;
  for (const suite::Algorithm& algorithm : dataset.algorithms) {
    const pipeline::Layout& layout = algorithm.layout;
    const pipeline::Samples& samples = *fold.view(layout).samples;
    if (!rests_on_start(suite, algorithm) || !seen.insert(&samples).second) continue;
    const std::vector<std::size_t> firsts = layout.first_slots();
    for (std::size_t i = 0; i < layout.inputs.size(); ++i) {
      // A complex input counts by its imaginary part where its real part is constant.
      const std::size_t slot =
          firsts[i] +
          (layout.inputs[i].is_complex && samples.known_extent(firsts[i]).is_constant() ? 1 : 0);
      const std::string name =
          (layout.difference == pipeline::Difference::all ? "the change in " : "") +
          layout.inputs[i].name;
      const pipeline::Extent extent = samples.known_extent(slot);
      const double share = share_far_outside(samples, slot, extent, fold.split);
      if (moves_later(samples, slot)) {
        odd.late.insert(name);
      } else if (layout.standardize && extent.is_constant()) {
        odd.held.insert(name);
      } else if (starts_still(samples, slot)) {
        odd.slow.insert(name);
      } else if (share > 0 && fold.known >= fewest_for_a_range) {
        odd.straying.insert(fmt::format("{} (in {:.3g}% of them)", name, 100 * share));
      }
    }
  }
  return odd;
}

// The MSE over the bins that end in the last quarter of the training.
double late_training_mse(const results::Dataset& record, const results::Entry& entry) {
  const std::vector<std::size_t>& edges = record.bin_edges;
  const std::size_t end = record.protocol.unscored;
  double squares = 0;
  double samples = 0;
  for (std::size_t bin = 0; edges[bin + 1] <= end; ++bin) {
    if (4 * edges[bin + 1] <= 3 * end) continue;
    const auto width = static_cast<double>(edges[bin + 1] - edges[bin]);
    squares += width * entry.mse_curve[bin];
    samples += width;
  }
  return samples < fewest_for_a_range ? std::nan("") : squares / samples;
}

}  // namespace

std::string frozen_note(const suite::Dataset& dataset, const results::Dataset& record) {
  constexpr double far_worse_db = 10;
  if (record.protocol.kind == results::ProtocolKind::online || record.task.given > 0) return "";
  std::vector<std::string> phrases;
  bool may_lack_advance = false;
  for (std::size_t i = 0; i < record.entries.size(); ++i) {
    const host::Plugin& plugin = *dataset.algorithms[i].plugin;
    const std::optional<double> frozen_db = results::summarize(record.entries[i]).mse_db;
    if (!frozen_db || plugin.ignores_inputs()) continue;
    const double rise = *frozen_db - 10 * std::log10(late_training_mse(record, record.entries[i]));
    const bool is_rounding = *frozen_db < 10 * std::log10(1e-20 * results::target_variance(record));
    if (!(rise >= far_worse_db) || std::isinf(rise) || is_rounding) continue;
    phrases.push_back(fmt::format("{} by {:.0f} dB", record.entries[i].label, rise));
    may_lack_advance = may_lack_advance || (plugin.call() == nullptr && !plugin.offers().advance);
  }
  if (phrases.empty()) return "";
  return fmt::format(
      "Frozen, {} far worse than at the end of training: {}. The test data may differ, or only "
      "steady learning may have kept the error down.{}",
      phrases.size() == 1 ? "a model does" : "some models do", fmt::join(phrases, ", "),
      may_lack_advance
          ? " A model that keeps its own past inputs, as in a delay line, needs advance "
            "to move them on while it is frozen."
          : "");
}

std::set<std::string> input_cautions(const suite::Suite& suite, const suite::Dataset& dataset,
                                     const Fold& fold) {
  const auto [held, late, slow, straying] = find_odd_inputs(suite, dataset, fold);
  const bool online = suite.protocol.kind == results::ProtocolKind::online;
  const char* start = online ? "unscored" : "training";
  const std::string remedy =
      suite.protocol.kind == results::ProtocolKind::five_by_two
          ? ""
          : fmt::format(" A larger {} would take in more.", online ? "skip" : "train");
  std::set<std::string> notes;
  if (!held.empty())
    notes.insert(fmt::format("An input that never changes is held at 0: {}.", first_few(held)));
  if (!late.empty()) {
    notes.insert(fmt::format(
        "An input is constant, or nearly so, over the {} samples and moves later: {}. {}{}", start,
        first_few(late),
        online ? "It is scaled by how far it has moved so far, and tuning never saw it move."
               : "No frozen model has learned its effect, so it is held at 0 where it moves.",
        remedy));
  }
  if (!slow.empty()) {
    notes.insert(
        fmt::format("An input is constant over the first half of the {} samples and moves later: "
                    "{}. Its spread may be too small.{}",
                    start, first_few(slow), remedy));
  }
  if (!straying.empty()) {
    notes.insert(fmt::format(
        "Scored samples have inputs far outside the range of the {0} ones: {1}. What was fitted on "
        "the {0} samples may not suit them.{2}",
        start, first_few(straying), remedy));
  }
  return notes;
}

std::string wild_note(const suite::Dataset& dataset, const Fold& fold) {
  std::map<std::pair<std::size_t, std::size_t>, results::Complex> cells;
  for (const suite::Algorithm& algorithm : dataset.algorithms) {
    if (!algorithm.layout.skips_outliers) continue;
    for (const pipeline::WildCell& cell : fold.view(algorithm.layout).samples->prepared().wild)
      cells[{cell.row, cell.column}] = fold.table->columns[cell.column].at(cell.row);
  }
  if (cells.empty()) return "";
  std::vector<std::string> names;
  for (const auto& [place, value] : cells) {
    if (names.size() == most_named_columns) break;
    names.push_back(fmt::format("{} is {} in {}", dataset.column_names[place.second],
                                datasets::value_text(value, 6),
                                dataset.timeline.name_of(place.first)));
  }
  if (cells.size() > names.size())
    names.push_back(fmt::format("and {} more", cells.size() - names.size()));
  return fmt::format(
      "{} far from all before {}, so {} neither learned nor used as an input{}: {}.",
      cells.size() == 1 ? "One value lies" : fmt::format("{} values lie", cells.size()),
      cells.size() == 1 ? "it" : "them", cells.size() == 1 ? "it is" : "they are",
      dataset.runs > 1 ? ", in the first run" : "", fmt::join(names, "; "));
}

void name_dominant_samples(const suite::Dataset& dataset, results::Dataset& record) {
  for (const results::Entry& entry : record.entries) {
    for (const std::size_t sample : results::dominant_samples(record, entry)) {
      const std::size_t row = dataset.layout.target_row((*dataset.rows)[sample]);
      const std::vector<datasets::Column>& columns = dataset.timeline.table->columns;
      std::string& name = record.sample_names[std::to_string(sample)] =
          dataset.timeline.name_of(row);
      const char* link = ", where";
      for (const pipeline::Target& target : dataset.layout.targets) {
        // Equations may have made it.
        if (target.scored() >= columns.size() || dataset.layout.targets.size() > most_named_columns)
          continue;
        const datasets::Column& column = columns[target.scored()];
        name += fmt::format("{} {} is {}", std::exchange(link, " and"), column.name,
                            datasets::value_text(column.at(row), 6));
      }
    }
  }
}

void RangeEnds::add(std::size_t algorithm, const Point& chosen) {
  for (std::size_t axis = 0; axis < chosen.size(); ++axis) {
    if (const auto end = end_reached(dataset_.algorithms[algorithm], axis, chosen[axis]))
      ++counts_[{algorithm, axis, *end}];
  }
}

std::string RangeEnds::note(std::size_t runs) const {
  std::vector<std::string> phrases;
  for (const auto& [place, count] : counts_) {
    if (2 * count < runs) continue;
    const auto& [index, axis, end] = place;
    const suite::Algorithm& algorithm = dataset_.algorithms[index];
    phrases.push_back(fmt::format(
        "{} of {} ({} end{})", algorithm.plugin->parameters()[algorithm.axes[axis].parameter].name,
        algorithm.label, end == End::lower ? "lower" : "upper",
        count < runs ? fmt::format(", in {} of {} runs", count, runs) : ""));
  }
  if (phrases.empty()) return "";
  return fmt::format("Tuning chose {} at an end of {} range, so a wider one may do better: {}.",
                     phrases.size() == 1 ? "a value" : "values",
                     phrases.size() == 1 ? "its" : "their", fmt::join(phrases, "; "));
}

}  // namespace kafbench::run
