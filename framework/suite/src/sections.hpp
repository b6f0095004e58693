// The readers of a suite's sections, in the order in which load() calls them.
#pragma once

#include <suite/suite.hpp>

#include "entrants.hpp"

namespace kafbench::suite {

/// A dataset while the suite is being read.
struct Draft {
  const Node* node;
  Dataset dataset;
  datasets::SharedTable table;
  bool asks_for_tuning = false;
};

struct Folders {
  std::filesystem::path suite;
  std::filesystem::path data;
  const datasets::Source* opened = nullptr;  ///< the one file of a drafted suite, already read
};

/// `node` is null if the suite has no [protocol].
Protocol read_protocol(const Node* node);

/// `node` is null if the suite has no [tuning].
Tuning read_tuning(const Node* node, const Protocol& protocol);

Draft read_dataset(const Node& node, const Folders& folders, const Protocol& protocol);

/// Adds the algorithm to each dataset that it runs on. Its file, if any, is found from `folder`.
void read_algorithm(const Node& node, Entrants& entrants, const std::filesystem::path& folder,
                    const Tuning& tuning, std::vector<Draft>& drafts);

/// Adds the figure to its dataset.
void read_reference(const Node& node, std::vector<Draft>& drafts);

/// Settles each dataset's samples and where its score starts.
void split_samples(const Node* node, const Suite& suite, std::vector<Draft>& drafts);

/// Adds the claim to its dataset.
void read_claim(const Node& node, const Suite& suite, std::vector<Draft>& drafts);

void add_cautions(const Protocol& protocol, Draft& draft);

// What those share.

/// The dataset's own target, inputs, lags and transforms.
void read_dataset_layout(Draft& draft);

/// The dataset's layout, with whatever an [[algorithm]] sets for itself.
datasets::Layout read_algorithm_layout(const Node& node, const Draft& draft,
                                       const host::Plugin& plugin);

/// The dataset whose label `node` holds.
Draft& find_dataset(const Node& node, std::vector<Draft>& drafts);

/// The dataset that a section's `dataset` names. The key may be left out if there is only one.
Draft& named_or_only_dataset(const Node& node, std::vector<Draft>& drafts);

/// What an algorithm's `tune` asks for. `tune` is null if it has none.
std::vector<Axis> read_axes(const Node* tune, const Algorithm& algorithm, const Tuning& tuning);

/// Whether its plugin declares a range for any parameter that is not given.
bool has_search_ranges(const Algorithm& algorithm);
/// The figure in an algorithm's `published` that is for this dataset.
std::optional<Published> read_published(const Node& algorithm, const Draft& draft,
                                        std::vector<Draft>& drafts, std::size_t datasets_run);

/// The `label` of a section, which must differ from those `taken`; or else `fallback`, numbered if
/// it is taken.
std::string read_label(const Node& node, const std::string& fallback, const Node::Names& taken);

template <class Labelled>
Node::Names labels_of(const std::vector<Labelled>& items) {
  Node::Names labels;
  for (const Labelled& item : items) {
    if constexpr (std::is_same_v<Labelled, Draft>) {
      labels.push_back(item.dataset.label);
    } else {
      labels.push_back(item.label);
    }
  }
  return labels;
}

}  // namespace kafbench::suite
