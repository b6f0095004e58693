// Ranks, colours and legends follow an algorithm from dataset to dataset by its label. Within one
// suite its author vouches for that. Between suites, "Proposed" can mean anything.
#include "relabel.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <results/summary.hpp>
#include <set>

namespace kafbench::results {
namespace {

struct Placed {
  std::size_t index;  // of its dataset
  const Dataset* dataset;
  const Entry* entry;
};

std::map<std::string, std::vector<Placed>> by_series(const Results& results) {
  std::map<std::string, std::vector<Placed>> series;
  for (std::size_t i = 0; i < results.datasets.size(); ++i) {
    for (const Entry& entry : results.datasets[i].entries)
      series[entry.series()].push_back({i, &results.datasets[i], &entry});
  }
  return series;
}

// What the suite set for this algorithm: its parameters, its search and any view of its own.
auto configuration(const Placed& one) {
  const Entry& entry = *one.entry;
  std::map<std::string, Value> settings;
  for (const std::string& name : entry.given) {
    const Value* value = entry.runs.front().parameters.find(name);
    const bool is_swept = entry.sweep && entry.sweep->has(name);
    if (value != nullptr) settings[name] = is_swept ? Value(std::string("swept")) : *value;
  }
  if (entry.search) {
    for (const SearchedParameter& axis : entry.search->axes) settings[axis.name] = axis.range;
  }
  for (const std::string& name : entry.estimated) settings[name] = std::string("estimated");
  const View& usual = one.dataset->view;
  const View& own = entry.view;
  const auto unless_usual = [&](auto member) {
    return own.*member == usual.*member ? std::nullopt : std::optional(own.*member);
  };
  return std::tuple(settings, unless_usual(&View::inputs), unless_usual(&View::embedding),
                    unless_usual(&View::difference), unless_usual(&View::standardize),
                    unless_usual(&View::center_target), unless_usual(&View::target_difference),
                    unless_usual(&View::input_weights), unless_usual(&View::center_is_median),
                    unless_usual(&View::skips_outliers), unless_usual(&View::per_series));
}

bool have_same_runs(const Entry& a, const Entry& b) {
  return a.view == b.view && std::ranges::equal(a.runs, b.runs, [](const Run& x, const Run& y) {
           return x.parameters == y.parameters && end_alike(x.outcome, y.outcome);
         });
}

class Relabeller {
 public:
  Relabeller(const Results& base, const Results& other,
             const std::vector<std::optional<std::size_t>>& partners)
      : base_(base),
        other_(other),
        partners_(partners),
        kept_(by_series(base)),
        added_(by_series(other)) {
    for (const Results* results : {&base, &other}) {
      for (const Dataset& dataset : results->datasets) {
        for (const Entry& entry : dataset.entries) {
          taken_.insert({entry.label, entry.series()});
          if (results == &base) in_base_.insert({entry.label, entry.series()});
        }
      }
    }
  }

  // What to put after the labels of each series.
  std::map<std::string, std::string> marks() {
    std::map<std::string, std::string> all;
    for (const auto& [name, entries] : added_) all[name] = mark_for(name, entries);
    return all;
  }

 private:
  std::string mark_for(const std::string& name, const std::vector<Placed>& entries) {
    for (const auto& [kept, kept_entries] : kept_) {
      const bool is_numbered = kept.starts_with(name + " [") && !added_.contains(kept);
      if ((kept == name || is_numbered) && is_same(kept_entries, entries, kept.substr(name.size())))
        return kept.substr(name.size());
    }
    const auto clashes = [&](const std::set<std::string>& labels, const std::string& mark) {
      return labels.contains(name + mark) || std::ranges::any_of(entries, [&](const Placed& one) {
               return labels.contains(one.entry->label + mark);
             });
    };
    if (!clashes(in_base_, "")) return "";
    const std::string number =
        fmt::format(" [{}]", base_.executions.size() + entries.front().entry->execution + 1);
    std::string mark = number;
    while (clashes(taken_, mark)) mark += number;
    taken_.insert(name + mark);
    return mark;
  }

  // The same code, with the same results wherever both ran; and if that is nowhere, the same
  // set-up.
  [[nodiscard]] bool is_same(const std::vector<Placed>& kept, const std::vector<Placed>& added,
                             const std::string& mark) const {
    bool is_shown = false;
    for (const Placed& a : kept) {
      for (const Placed& b : added) {
        const bool meet = partners_[b.index] == a.index && a.entry->label == b.entry->label + mark;
        const bool same_code =
            a.entry->plugin == b.entry->plugin &&
            base_.plugin_of(*a.entry).checksum == other_.plugin_of(*b.entry).checksum;
        if (meet && !(same_code && have_same_runs(*a.entry, *b.entry))) return false;
        is_shown = is_shown || meet || (same_code && configuration(a) == configuration(b));
      }
    }
    return is_shown;
  }

  const Results& base_;
  const Results& other_;
  const std::vector<std::optional<std::size_t>>& partners_;
  std::map<std::string, std::vector<Placed>> kept_;
  std::map<std::string, std::vector<Placed>> added_;
  std::set<std::string> in_base_;
  std::set<std::string> taken_;
};

void rename_in_claims(std::vector<Claim>& claims,
                      const std::map<std::string, std::string>& renamed) {
  for (Claim& claim : claims) {
    for (Comparison& comparison : claim.comparisons) {
      for (std::string* label : {&comparison.subject, &comparison.other}) {
        if (renamed.contains(*label)) *label = renamed.at(*label);
      }
    }
  }
}

}  // namespace

void mark_labels(Dataset& dataset, const std::function<std::string(const Entry&)>& mark_of,
                 const std::function<bool(const std::string&)>& is_distinct) {
  std::map<std::string, std::string> renamed;
  for (Entry& entry : dataset.entries) {
    const std::string mark = mark_of(entry);
    renamed[entry.label] = entry.label + mark;
    entry.label += mark;
    if (entry.sweep) entry.sweep->algorithm += mark;
    // A mark is ours, and holds nothing that TeX would act on.
    std::string& latex = entry.styling.latex_label;
    if (!latex.empty() && !(is_distinct && is_distinct(latex))) latex += mark;
  }
  rename_in_claims(dataset.claims, renamed);
}

void relabel(const Results& base, Results& other,
             const std::vector<std::optional<std::size_t>>& partners) {
  const auto marks = Relabeller(base, other, partners).marks();
  std::set<std::string> latex_labels;
  for (const Dataset& dataset : base.datasets) {
    for (const Entry& entry : dataset.entries) latex_labels.insert(entry.styling.latex_label);
  }
  for (Dataset& dataset : other.datasets) {
    for (const Entry& entry : dataset.entries) {
      if (const std::string& mark = marks.at(entry.series()); !mark.empty())
        dataset.notes.push_back(fmt::format("{0}{1} is another run's {0}.", entry.label, mark));
    }
    // In a paper a mark reads as a citation, so a LaTeX label has one only where it needs it.
    mark_labels(
        dataset, [&](const Entry& entry) { return marks.at(entry.series()); },
        [&](const std::string& latex) { return !latex_labels.contains(latex); });
  }
}

}  // namespace kafbench::results
