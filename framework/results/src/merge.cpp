#include <fmt/format.h>
#include <fmt/ranges.h>
#include <strings.h>

#include <algorithm>
#include <results/measure.hpp>
#include <results/merge.hpp>
#include <set>
#include <stdexcept>

#include "relabel.hpp"

namespace kafbench::results {
namespace {

std::string value_of(const Dataset& dataset, const std::string& key) {
  const auto found = dataset.origin.keys.find(key);
  if (found == dataset.origin.keys.end()) return "unset";
  if (const auto* text = std::get_if<std::string>(&found->second)) return *text;
  const auto* number = std::get_if<double>(&found->second);
  return number != nullptr ? fmt::to_string(*number) : "set";
}

// A file is known by its content, wherever it lies.
std::string describe_source(const Dataset& dataset) {
  if (dataset.origin.is_generator()) return "the generator " + value_of(dataset, "generator");
  if (dataset.origin.is_function())
    return dataset.origin.keys.contains("python") ? "from a Python function"
                                                  : "from a MATLAB function";
  if (dataset.checksum.empty() && !dataset.equations.empty()) return "from equations";
  return "a file with SHA-256 " + dataset.checksum.substr(0, 12) + "…";
}

std::string describe_test_file(const Dataset& dataset) {
  const std::string checksum = dataset.origin.text("test_sha256");
  return checksum.empty() ? "unset" : "one with SHA-256 " + checksum.substr(0, 12) + "…";
}

// There may be thousands. Empty if they agree.
std::string describe_other_weights(const Dataset& base, const Dataset& other) {
  const std::vector<std::string>& ours = base.weights;
  const std::vector<std::string>& theirs = other.weights;
  if (ours.empty() || theirs.empty() || ours == theirs) return "";
  if (std::max(ours.size(), theirs.size()) <= 20)
    return fmt::format("the true weights are {}, not {}", fmt::join(theirs, " "),
                       fmt::join(ours, " "));
  return fmt::format("the true weights differ, from number {} on",
                     std::ranges::mismatch(ours, theirs).in1 - ours.begin() + 1);
}

std::string describe_search(const ResolvedTuning& tuning) {
  std::string data = fmt::format("{} validation samples", tuning.validation);
  if (tuning.on_test) data = "the test data";
  if (tuning.pilot_runs > 0) data = fmt::format("{} pilot runs", tuning.pilot_runs);
  return fmt::format(
      "{} {} draws on {}{}{}", tuning.draws, to_string(tuning.method), data,
      tuning.against_truth ? " against the truth" : "",
      &measure_called(tuning.measure) == &default_measure() ? "" : " by " + tuning.measure);
}

// Results from before there was a choice of measure go with any that their runs have figures for.
bool can_share_measure(const Dataset& ranked, const Dataset& other) {
  const Measure& measure = measure_of(ranked);
  if (&measure == &measure_of(other)) return true;
  return !other.ranking && std::ranges::any_of(other.entries, [&](const Entry& entry) {
    return measure.score(entry).has_value();
  });
}

// One column may be called "a, b".
std::string describe_targets(const Dataset& dataset) {
  return fmt::format("{}{}",
                     dataset.outputs.empty() ? dataset.target : fmt::format("[{}]", dataset.target),
                     dataset.is_complex ? " (complex)" : "");
}

std::string describe_scoring(const Dataset& dataset) {
  std::string text = dataset.truth.empty() ? "the target" : dataset.truth;
  for (const auto& [column, other] : dataset.test_columns)
    text += fmt::format(" with {} for {}", other, column);
  return text;
}

bool has_test_curves(const Dataset& dataset) {
  return !std::ranges::all_of(dataset.entries, &Curve::empty, &Entry::test_curve);
}

// The seeds stand in for a fingerprint that is missing.
bool have_same_samples(const Dataset& base, const Dataset& other) {
  if (!base.fingerprint.empty() && !other.fingerprint.empty())
    return base.fingerprint == other.fingerprint;
  const bool is_seeded =
      base.origin.is_generator() || base.protocol.kind == ProtocolKind::five_by_two;
  return (!is_seeded || base.data_seeds == other.data_seeds) &&
         value_of(base, "sheet") == value_of(other, "sheet");
}

bool columns_are_known(const Dataset& base, const Dataset& other) {
  return !base.columns.empty() && !other.columns.empty();
}

// Equal targets do not make equal inputs: a workbook may hold them clean on one sheet and noisy on
// the next. Empty if there is no sign of that.
std::string describe_other_inputs(const Dataset& base, const Dataset& other) {
  const std::string ours = value_of(base, "sheet");
  const std::string theirs = value_of(other, "sheet");
  const bool other_sheet = base.origin.keys.contains("sheet") &&
                           other.origin.keys.contains("sheet") &&
                           strcasecmp(ours.c_str(), theirs.c_str()) != 0;
  const std::string sheets = fmt::format("the sheet is {}, not {}", theirs, ours);
  if (!columns_are_known(base, other)) return other_sheet ? sheets : "";
  std::vector<std::string> names;
  for (const auto& [name, checksum] : other.columns) {
    if (base.columns.contains(name) && base.columns.at(name) != checksum) names.push_back(name);
  }
  if (names.empty()) return "";
  const auto is_computed = [](const Dataset& dataset) {
    return !dataset.equations.empty() || dataset.origin.is_function();
  };
  if (is_computed(base) || is_computed(other))
    return fmt::format("the numbers in {} differ, through another seed or another system",
                       fmt::join(names, " and "));
  return fmt::format("the numbers in {} differ, since {}", fmt::join(names, " and "),
                     ours != theirs ? sheets : "the file is read in another way");
}

// An entry's predictions and spectrum are of its dataset's samples and frequencies.
void drop_other_signals(const Dataset& base, const Dataset& other, Entry& entry) {
  if (!base.excerpt || !other.excerpt || base.excerpt->times != other.excerpt->times ||
      base.excerpt->lanes != other.excerpt->lanes)
    entry.drop_excerpt();
  if (base.constellation != other.constellation) entry.constellation.clear();
  if (!base.spectra || !other.spectra || base.spectra->length != other.spectra->length ||
      base.spectra->outputs() != other.spectra->outputs())
    entry.spectrum.clear();
}

void merge_signals(Dataset& base, const Dataset& other) {
  if (!base.excerpt) base.excerpt = other.excerpt;
  if (!base.constellation) base.constellation = other.constellation;
  if (!base.sound) base.sound = other.sound;
  if (!base.spectra) base.spectra = other.spectra;
  if (!base.spectra || !other.spectra) return;
  base.spectra->is_real = base.spectra->is_real && other.spectra->is_real;
  if (!base.spectra->sample_rate) base.spectra->sample_rate = other.spectra->sample_rate;
}

// By now, a label that both have is one result.
void add_entries(Dataset& base, Dataset other) {
  for (Entry& entry : other.entries) {
    if (std::ranges::count(base.entries, entry.label, &Entry::label) > 0) continue;
    if (entry.view != base.view && other.view != base.view)
      base.notes.push_back(entry.label + " comes from a suite with other transforms.");
    if (other.edges_of(entry) != base.bin_edges) entry.bin_edges = other.edges_of(entry);
    if (other.checkpoints_of(entry) != base.checkpoints)
      entry.checkpoints = other.checkpoints_of(entry);
    if (other.dictionary_sizes != base.dictionary_sizes) entry.count_curve.clear();
    if (!base.scatter || !other.scatter || base.scatter->grid != other.scatter->grid)
      entry.fit.clear();
    drop_other_signals(base, other, entry);
    if (other.presentation.smoothing != base.presentation.smoothing)
      entry.uncertainties.erase("smoothed");
    base.entries.push_back(std::move(entry));
  }
}

template <class Item, class Key>
void add_missing(std::vector<Item>& items, const std::vector<Item>& others, const Key& key) {
  for (const Item& other : others) {
    if (std::ranges::count(items, std::invoke(key, other), key) == 0) items.push_back(other);
  }
}

void merge_dataset(Dataset& base, Dataset other) {
  if (!base.ranking || (other.ranking && other.ranking->is_named)) base.ranking = other.ranking;
  if (!base.tuning) base.tuning = other.tuning;
  if (!base.threshold_db) base.threshold_db = other.threshold_db;
  if (base.changes.empty()) base.changes = other.changes;
  if (base.weights.empty()) base.weights = other.weights;
  if (!has_test_curves(base)) base.held = other.held;
  merge_signals(base, other);
  if (base.giveaways.empty()) base.giveaways = other.giveaways;
  if (base.category.empty()) base.category = other.category;
  if (!base.sweep) base.sweep = other.sweep;
  add_missing(base.notes, other.notes, std::identity());
  add_missing(base.warnings, other.warnings, std::identity());
  base.sample_names.insert(other.sample_names.begin(), other.sample_names.end());
  if (base.series.empty()) base.series = other.series;
  add_missing(base.references, other.references, &Published::label);
  add_missing(base.reference_lines, other.reference_lines, &ReferenceLine::label);
  base.presentation.shows_bands = base.presentation.shows_bands || other.presentation.shows_bands;
  if (!base.step) base.step = other.step;
  // Two suites may say the same words of different algorithms.
  add_missing(base.claims, other.claims, [](const Claim& claim) {
    std::vector words{claim.text};
    for (const Comparison& one : claim.comparisons)
      words.insert(words.end(), {one.subject, one.other});
    return words;
  });
  if (!columns_are_known(base, other) && value_of(base, "sheet") != value_of(other, "sheet")) {
    base.notes.emplace_back(
        "One run names its sheet and another does not. Their targets agree, but results this old "
        "cannot show that their inputs do.");
  }
  base.columns.merge(other.columns);
  add_entries(base, std::move(other));
}

// New points may extend a sweep, but only those of the same system.
void check_same_sweep(const Dataset& base, const Dataset& other) {
  if (!base.sweep || !other.sweep || base.sweep->experiment != other.sweep->experiment) return;
  const DatasetSweep& swept = *base.sweep;
  const auto system = [&](const Dataset& point) {
    std::map<std::string, Value> settings = point.constants;
    if (point.origin.is_generator())
      settings.insert(point.origin.keys.begin(), point.origin.keys.end());
    std::erase_if(settings, [&](const auto& setting) { return swept.has(setting.first); });
    return std::tuple(describe_source(point), point.equations, settings, point.target, point.truth,
                      point.view.inputs, point.protocol.kind, describe_test_file(point),
                      value_of(point, "test_rows"),
                      swept.has("samples") ? "" : value_of(point, "rows"));
  };
  if (other.sweep->parameter != swept.parameter || other.sweep->second != swept.second ||
      system(base) != system(other))
    throw std::invalid_argument(
        fmt::format("the sweep \"{}\" is of another system or setting; give it another label",
                    base.sweep->experiment));
}

// The one that `other` was most likely meant to match.
const Dataset& nearest(const std::vector<Dataset>& datasets, const Dataset& other) {
  return *std::ranges::min_element(datasets, {}, [&](const Dataset& dataset) {
    return std::tuple(dataset.label != other.label,
                      describe_source(dataset) != describe_source(other),
                      obstacles(dataset, other).size());
  });
}

}  // namespace

std::vector<std::string> obstacles(const Dataset& base, const Dataset& other) {
  std::vector<std::string> found;
  const auto compare = [&](const std::string& what, const auto& ours, const auto& theirs) {
    if (ours != theirs) found.push_back(fmt::format("{} {}, not {}", what, theirs, ours));
  };
  compare("the data are", describe_source(base), describe_source(other));
  if (!found.empty()) return found;
  for (const auto& [key, value] : base.origin.keys) {
    if (base.origin.is_generator() && !key.starts_with("test_"))
      compare("the generator's " + key + " is", value_of(base, key), value_of(other, key));
  }
  const auto inputs = [](const Dataset& dataset) {
    return fmt::to_string(fmt::join(dataset.view.inputs, " and "));
  };
  compare("the target is", describe_targets(base), describe_targets(other));
  compare("the score is against", describe_scoring(base), describe_scoring(other));
  if (has_test_curves(base) && has_test_curves(other))
    compare("held is", fmt::format("[{}]", fmt::join(base.held, ", ")),
            fmt::format("[{}]", fmt::join(other.held, ", ")));
  if (std::string difference = describe_other_weights(base, other); !difference.empty())
    found.push_back(std::move(difference));
  compare("the test file is", describe_test_file(base), describe_test_file(other));
  compare("the test rows are", value_of(base, "test_rows"), value_of(other, "test_rows"));
  // Without rows, the catalogue or samples may have chosen the same.
  if (base.origin.keys.contains("rows") && other.origin.keys.contains("rows"))
    compare("the rows are", value_of(base, "rows"), value_of(other, "rows"));
  const auto or_none = [](const std::string& name) { return name.empty() ? "unset" : name; };
  compare("the time is", or_none(base.time), or_none(other.time));
  compare("the group is", or_none(base.group), or_none(other.group));
  compare("the inputs are", inputs(base), inputs(other));
  compare("the embedding is", base.view.embedding, other.view.embedding);
  const auto horizon = [](const Dataset& dataset) {
    const std::size_t first = dataset.task.first_lead;
    return fmt::format("{}{}", first > 0 ? fmt::format("{}..", first) : "", dataset.horizon);
  };
  compare("the horizon is", horizon(base), horizon(other));
  if (base.horizon == other.horizon) compare("the delay is", base.delay(), other.delay());
  compare("simulate is", base.task.given, other.task.given);
  const auto task_keys = [](const Task& task) {
    return fmt::format("known = [{}], bounds = [{}, {}] and interval = {}",
                       fmt::join(task.known, ", "), task.low.value_or(-HUGE_VAL),
                       task.high.value_or(HUGE_VAL), task.interval.value_or(0));
  };
  compare("the task has", task_keys(base.task), task_keys(other.task));
  compare("the protocol is", std::string(to_string(base.protocol.kind)),
          to_string(other.protocol.kind));
  if (!(base.ranking ? can_share_measure(base, other) : can_share_measure(other, base)))
    compare("the measure is", std::string(measure_of(base).traits.name),
            measure_of(other).traits.name);
  compare("the number of runs is", base.protocol.runs, other.protocol.runs);
  compare("the number of samples is", base.protocol.samples, other.protocol.samples);
  compare(
      base.protocol.kind == ProtocolKind::online ? "skip is" : "the number of unscored samples is",
      base.protocol.unscored, other.protocol.unscored);
  if (std::string difference = describe_other_inputs(base, other); !difference.empty())
    found.push_back(std::move(difference));
  if (found.empty() && !have_same_samples(base, other))
    found.emplace_back("the samples differ, through another seed or another way to read the file");
  if (base.tuning && other.tuning)
    compare("the tuning is", describe_search(*base.tuning), describe_search(*other.tuning));
  return found;
}

std::vector<std::optional<std::size_t>> pair_datasets(const std::vector<const Dataset*>& bases,
                                                      const std::vector<Dataset>& others) {
  std::set<std::tuple<bool, bool, std::size_t, std::size_t>> candidates;
  for (std::size_t i = 0; i < bases.size(); ++i) {
    for (std::size_t j = 0; j < others.size(); ++j) {
      if (obstacles(*bases[i], others[j]).empty())
        candidates.emplace(bases[i]->label != others[j].label, bases[i]->view != others[j].view, i,
                           j);
    }
  }
  std::vector<std::optional<std::size_t>> partners(others.size());
  for (const auto& [other_label, other_view, i, j] : candidates) {
    if (!partners[j] && std::ranges::count(partners, std::optional(i)) == 0) partners[j] = i;
  }
  return partners;
}

void merge(Results& base, Results other) {
  std::vector<const Dataset*> bases;
  for (const Dataset& dataset : base.datasets) bases.push_back(&dataset);
  const auto partners = pair_datasets(bases, other.datasets);
  const bool shares_any =
      std::ranges::any_of(partners, [](const auto& partner) { return partner.has_value(); });
  for (std::size_t i = 0; i < partners.size(); ++i) {
    const Dataset& dataset = other.datasets[i];
    for (const Dataset& earlier : base.datasets) {
      if (!partners[i] && shares_any) check_same_sweep(earlier, dataset);
    }
    const Dataset& match = nearest(base.datasets, dataset);
    if (!partners[i] && (!shares_any || match.label == dataset.label)) {
      throw std::invalid_argument(
          fmt::format("on \"{}\", {}", dataset.label, fmt::join(obstacles(match, dataset), "; ")));
    }
  }

  relabel(base, other, partners);
  const std::size_t offset = base.executions.size();
  base.executions.insert(base.executions.end(), other.executions.begin(), other.executions.end());
  for (std::size_t i = 0; i < partners.size(); ++i) {
    Dataset& dataset = other.datasets[i];
    for (Entry& entry : dataset.entries) entry.execution += offset;
    if (const auto partner = partners[i]) {
      merge_dataset(base.datasets[*partner], std::move(dataset));
    } else {
      base.datasets.push_back(std::move(dataset));
    }
  }
}

}  // namespace kafbench::results
