#include <fmt/format.h>

#include <algorithm>
#include <results/merge.hpp>
#include <set>
#include <stdexcept>

namespace kafbench::results {
namespace {

std::string value_of(const Dataset& dataset, const std::string& key) {
  const auto found = dataset.origin.find(key);
  if (found == dataset.origin.end()) return "unset";
  if (const auto* text = std::get_if<std::string>(&found->second)) return *text;
  const auto* number = std::get_if<double>(&found->second);
  return number != nullptr ? fmt::to_string(*number) : "set";
}

// A file is known by its content, wherever it lies.
std::string describe_source(const Dataset& dataset) {
  if (dataset.origin.contains("generator"))
    return "the generator " + value_of(dataset, "generator");
  return "a file with SHA-256 " + dataset.checksum.substr(0, 12) + "…";
}

std::string describe_search(const Tuning& tuning) {
  return fmt::format(
      "{} {} draws on {}", tuning.draws, tuning.method,
      tuning.on_test ? "the test data" : fmt::format("{} validation samples", tuning.validation));
}

// The seeds stand in for a fingerprint that is missing.
bool have_same_samples(const Dataset& base, const Dataset& other) {
  if (!base.fingerprint.empty() && !other.fingerprint.empty())
    return base.fingerprint == other.fingerprint;
  const bool is_seeded = base.origin.contains("generator") || base.protocol.kind == "5x2";
  return (!is_seeded || base.data_seeds == other.data_seeds) &&
         value_of(base, "sheet") == value_of(other, "sheet");
}

bool is_same_result(const Results& results, const Entry& a, const Entry& b) {
  return a.plugin == b.plugin && a.view == b.view &&
         results.plugin_of(a).checksum == results.plugin_of(b).checksum &&
         std::ranges::equal(a.runs, b.runs, [](const Run& first, const Run& second) {
           return first.parameters == second.parameters &&
                  first.outcome.status == second.outcome.status &&
                  first.outcome.mse == second.outcome.mse;
         });
}

bool has_label(const Dataset& dataset, const std::string& label) {
  return std::ranges::count(dataset.entries, label, &Entry::label) > 0;
}

// Returns the labels that had to change, each with its new form.
std::map<std::string, std::string> add_entries(const Results& results, Dataset& base,
                                               Dataset other) {
  std::map<std::string, std::string> renamed;
  const auto earlier = static_cast<std::ptrdiff_t>(base.entries.size());
  for (Entry& entry : other.entries) {
    const std::string label = entry.label;
    if (std::any_of(base.entries.begin(), base.entries.begin() + earlier, [&](const Entry& kept) {
          return (kept.label == label || kept.label.starts_with(label + " [")) &&
                 is_same_result(results, kept, entry);
        }))
      continue;
    if (has_label(base, label)) {
      const std::string mark = fmt::format(" [{}]", entry.execution + 1);
      while (has_label(base, entry.label)) entry.label += mark;
      if (entry.sweep) entry.sweep->algorithm += mark;
      renamed[label] = entry.label;
      base.notes.push_back(fmt::format("{} is another run's {}.", entry.label, label));
    }
    if (entry.view != base.view && other.view != base.view)
      base.notes.push_back(entry.label + " comes from a suite with other transforms.");
    if (other.edges_of(entry) != base.bin_edges) entry.bin_edges = other.edges_of(entry);
    if (other.checkpoints_of(entry) != base.checkpoints)
      entry.checkpoints = other.checkpoints_of(entry);
    if (other.dictionary_sizes != base.dictionary_sizes) entry.count_curve.clear();
    if (!base.scatter || !other.scatter || base.scatter->grid != other.scatter->grid)
      entry.fit.clear();
    base.entries.push_back(std::move(entry));
  }
  return renamed;
}

template <class Item, class Key>
void add_missing(std::vector<Item>& items, const std::vector<Item>& others, const Key& key) {
  for (const Item& other : others) {
    if (std::ranges::count(items, std::invoke(key, other), key) == 0) items.push_back(other);
  }
}

void merge_dataset(const Results& results, Dataset& base, Dataset other) {
  if (!base.tuning) base.tuning = other.tuning;
  if (!base.threshold_db) base.threshold_db = other.threshold_db;
  if (base.changes.empty()) base.changes = other.changes;
  add_missing(base.notes, other.notes, std::identity());
  add_missing(base.references, other.references, &Published::label);
  std::vector<Claim> claims = std::move(other.claims);
  // Claims name algorithms by their labels.
  for (const auto& [label, renamed] : add_entries(results, base, std::move(other))) {
    for (Claim& claim : claims) {
      for (Comparison& comparison : claim.comparisons) {
        if (comparison.subject == label) comparison.subject = renamed;
        if (comparison.other == label) comparison.other = renamed;
      }
    }
  }
  add_missing(base.claims, claims, &Claim::text);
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
  for (const auto& [key, value] : base.origin) {
    if (base.origin.contains("generator"))
      compare("the generator's " + key + " is", value_of(base, key), value_of(other, key));
  }
  const auto inputs = [](const Dataset& dataset) {
    return fmt::to_string(fmt::join(dataset.view.inputs, " and "));
  };
  compare("the target is", base.target, other.target);
  compare("the inputs are", inputs(base), inputs(other));
  compare("the embedding is", base.view.embedding, other.view.embedding);
  compare("the horizon is", base.horizon, other.horizon);
  compare("the protocol is", base.protocol.kind, other.protocol.kind);
  compare("the number of runs is", base.protocol.runs, other.protocol.runs);
  compare("the number of samples is", base.protocol.samples, other.protocol.samples);
  compare(base.protocol.kind == "online" ? "skip is" : "the number of unscored samples is",
          base.protocol.unscored, other.protocol.unscored);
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
    const Dataset& match = nearest(base.datasets, dataset);
    if (!partners[i] && (!shares_any || match.label == dataset.label)) {
      throw std::invalid_argument(
          fmt::format("on \"{}\", {}", dataset.label, fmt::join(obstacles(match, dataset), "; ")));
    }
  }

  const std::size_t offset = base.executions.size();
  base.executions.insert(base.executions.end(), other.executions.begin(), other.executions.end());
  for (std::size_t i = 0; i < partners.size(); ++i) {
    Dataset& dataset = other.datasets[i];
    for (Entry& entry : dataset.entries) entry.execution += offset;
    if (const auto partner = partners[i]) {
      merge_dataset(base, base.datasets[*partner], std::move(dataset));
    } else {
      base.datasets.push_back(std::move(dataset));
    }
  }
}

}  // namespace kafbench::results
