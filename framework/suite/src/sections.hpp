// The readers of a suite's sections, in the order in which load() calls them.
#pragma once

#include <datasets/catalogue.hpp>
#include <suite/suite.hpp>

#include "entrants.hpp"
#include "files.hpp"
#include "lists.hpp"

namespace kafbench::suite {

/// How a test set of its own was matched with the training columns.
struct TestDraft {
  const Node* key = nullptr;                   ///< test_file, or else test_rows
  std::string file;                            ///< as messages call it
  std::map<std::size_t, std::size_t> swaps;    ///< for a training column, the test file's
  std::set<std::string> swapped_keys;          ///< those of test_columns that these come from
  std::set<std::size_t> stand_ins;             ///< training columns that are named as such
  std::map<std::size_t, std::string> misfits;  ///< see datasets::Matched
  std::size_t columns = 0;                     ///< that come from the file
  datasets::SharedTable training;              ///< the first run's, before it is stacked
};

/// A dataset while the suite is being read.
struct Draft {
  std::shared_ptr<const Node> node;  ///< with its value of any sweep filled in
  Dataset dataset;
  datasets::SharedTable table;  ///< of the first run
  bool asks_for_tuning = false;
  std::set<std::string> used_constants;
  std::optional<Node> constants;  ///< with their lists from files
  ListFiles lists;
  std::optional<TestDraft> test;
};

/// Where a suite's data come from.
struct Folders {
  std::filesystem::path suite;
  std::filesystem::path data;
  const datasets::Source* opened = nullptr;  ///< the one file of a drafted suite, already read
  const datasets::Source* opened_test = nullptr;
};

/// What the points of a sweep open only once.
struct Opened {
  Shelf shelf;
  std::optional<datasets::Source> named;  ///< from the catalogue, whole
  std::optional<datasets::Source> files;  ///< either of those, as it is cut
  std::optional<std::size_t> samples;     ///< to which that is
  std::shared_ptr<host::TableFunction> function;
};

/// `node` is null if the suite has no [protocol].
Protocol read_protocol(const Node* node);

/// `node` is null if the suite has no [tuning].
Tuning read_tuning(const Node* node, const Protocol& protocol);

/// `node` is null if the suite has no [report].
void read_presentation(const Node* node, Suite& suite);

/// An algorithm's `color`, `dash` and `latex_label`.
results::Styling read_styling(const Node& node);

/// Adds a draft for it, or one for each value of its sweep. `protocol` may be null.
void read_dataset(const Node& node, const Node* protocol, const Suite& suite,
                  const Folders& folders, const host::Registry& plugins,
                  std::vector<Draft>& drafts);

/// Adds the algorithm to each dataset that it runs on. Its file, if any, is found from `folder`.
void read_algorithm(Node node, Entrants& entrants, const std::filesystem::path& folder,
                    const Suite& suite, std::vector<Draft>& drafts);
/// Fails unless its samples come as its plugin needs them, and keeps a delay line one.
void meet_needs(const Node& node, const Protocol& protocol, const Draft& draft,
                Algorithm& algorithm);

/// Adds the figure to its dataset. One that has only a line is left for read_reference_line().
void read_reference(const Node& node, std::vector<Draft>& drafts);

/// Checks any test set of its own against the columns that are used, and warns if it repeats the
/// training rows.
void check_test_set(const Node* protocol, const Suite& suite, Draft& draft);

/// Puts that below the training rows, once all inputs have been chosen without it.
void stack_test_set(const Suite& suite, Draft& draft);

/// Settles each dataset's samples and where its score starts.
void split_samples(const Node* node, const Suite& suite, std::vector<Draft>& drafts);

/// Adds any `formula` or `file` of a reference to its datasets, once their samples are settled.
void read_reference_line(const Node& node, const Suite& suite, const std::filesystem::path& folder,
                         std::vector<Draft>& drafts);

/// Whether the dataset has what that measure needs, such as true weights.
bool can_measure(const Suite& suite, const Draft& draft, const results::Measure& measure);

/// Adds the claim to its dataset, or to the suite's omissions if it names what is absent.
void read_claim(const Node& node, Suite& suite, std::vector<Draft>& drafts);

/// Checks what needs both a dataset and its algorithms, and finds whether its runs differ.
void finish_dataset(const Node& root, const Suite& suite, Draft& draft);

/// Checks that its measures apply, once its samples are settled.
void check_measures(const Node& root, const Suite& suite, Draft& draft);

/// Checks that each call can run on its datasets, once their samples are settled.
void check_calls(Suite& suite, std::vector<Draft>& drafts);
/// Fails unless a call can be given a parameter by that key.
void check_call_parameter(const Node& parameter);

/// Settles its pilot runs, if tuning asks for them. `tuning` is null if the suite has none.
void settle_pilot(const Node* tuning, const Suite& suite, Draft& draft);

/// Settles what its test sets hold still, and notes where a test curve could mislead.
void settle_test_curve(const Protocol& protocol, Draft& draft);

void add_cautions(const Protocol& protocol, Draft& draft);

// What those share.

template <base::Spelled Kind>
Kind read_kind(const Node& node) {
  const auto& names = base::spellings<Kind>;
  return static_cast<Kind>(node.choice({names.begin(), names.end()}));
}

/// Opens the files, generator or function that a dataset names. Equations alone have an empty
/// table.
void open_source(const Node* protocol, const Suite& suite, const Folders& folders,
                 const host::Registry& plugins, Opened& opened, Draft& draft);

/// Those of its test set. `file` is null for the dataset's own. Throws datasets::DataError.
datasets::Source open_test_files(const Node* file, const Cut& cut, const datasets::Table& training,
                                 const Folders& folders, Opened& opened, const Draft& draft);

/// Its `test_file` and `test_rows`, once it has its table. `given` is that before its timeline and
/// its equations.
void read_test_set(const Node* protocol, const Suite& suite, const Folders& folders,
                   const datasets::Table& given, Opened& opened, Draft& draft);

const datasets::CatalogueEntry& find_in_catalogue(const Node& name);
/// Whether it is optional, and its public file has not been downloaded.
bool may_be_left_out(const Node& dataset, const Folders& folders);

/// Its `python` or `matlab`. Null if it has neither.
const Node* function_of(const Node& dataset);

/// The source that calls that function.
datasets::Source open_function(const Suite& suite,
                               const std::shared_ptr<host::TableFunction>& function,
                               const std::filesystem::path& folder, Draft& draft);

/// Its measures, and under one that counts errors, numbers for a target of two labels.
void read_measures(const Node* protocol, const Suite& suite, Draft& draft);
const results::Measure& read_measure(const Node& node, bool for_tuning);

/// A column of any kind, by its name or its number. Throws datasets::DataError.
std::size_t any_column(const Node& node, const datasets::Table& table, const Dataset& dataset);

/// The dataset's own value of a key, or else the protocol's. Null if neither has one.
const Node* own_or_shared(const Draft& draft, const Node* protocol, const std::string& key);

/// Puts its source's rows in order, if it has a time or a group.
void read_timeline(const Suite& suite, Draft& draft);
/// Puts a test set's rows in order as that has put the training rows. Throws datasets::DataError.
pipeline::Timeline arrange_test_set(const datasets::SharedTable& table, Draft& draft);
/// Its `local_lags`, once it has a layout.
void read_local_lags(Draft& draft);

/// Fails if a sample would reach further than the timeline can tell.
void check_reach(const Node& node, const Dataset& dataset, const pipeline::Layout& layout);

/// Its constants, and the equations that go on top of its source.
void read_system(const Node* protocol, const Suite& suite, const std::filesystem::path& folder,
                 Draft& draft);

/// The one or two settings of a `sweep`, as they are written. `example` is of such a table.
std::vector<const Node*> swept_settings(const Node& sweep, const std::string& example);

inline std::string idle_constant_note(const std::string& name) {
  return "The constant " + name + " is not used.";
}

/// A number, or a list of them.
std::vector<double> read_numbers(const Node& node);

/// Its `samples`, if it has that key.
std::optional<std::size_t> read_row_count(const Node& dataset);

/// A count, or a fraction of the samples.
std::size_t read_share(const Node& node, const std::string& label, std::size_t samples,
                       std::size_t least, std::size_t most);
/// Its rows and their arrivals. `share` is the protocol's `train`, or null.
void choose_rows(const Suite& suite, const Node* share, Draft& draft);
/// The first test targets of a free run are given, so their samples are neither learned nor scored.
void leave_out_given(const Node& simulate, Draft& draft);

/// Fails if the table has any of these keys.
void forbid(const Node& node, const Node::Names& keys, std::string_view reason);
/// The same for those that say how a file is read.
void forbid_reading(const Node& node, std::string_view reason);

/// A column of numbers, by its name or its number.
std::size_t read_column(const Node& node, const Draft& draft);
std::size_t find_column(const std::string& name, const Node& node, const Draft& draft);

/// Its truth, test columns and true weights. The last two may stand in `protocol` too.
void read_scoring(const Node* protocol, const Suite& suite, const std::filesystem::path& folder,
                  Draft& draft);

/// The dataset's own target, inputs, lags and transforms.
void read_dataset_layout(const Node* protocol, Draft& draft);
/// Its `known`, which comes before its inputs.
void read_known(Draft& draft);
/// Its `horizon`, `delay` and `simulate`, once it has its inputs.
void read_timing(const Node* protocol, Draft& draft);
/// Fails if an input would be read before it is known. `node` holds the inputs.
void check_inputs_are_known(const Node& node, const Draft& draft, const pipeline::Layout& layout);
/// Its `bounds` and `interval`.
void read_answer_keys(const Node* protocol, Draft& draft);
/// Warns where a score rests on more than the task would know, once its samples are settled.
void warn_of_task(Draft& draft);

/// Its `outliers` and `per_series`, which complete that layout.
void read_guards(const Suite& suite, Draft& draft);

/// The dataset's layout, with whatever an [[algorithm]] sets for itself.
pipeline::Layout read_algorithm_layout(const Node& node, const Draft& draft,
                                       const host::Plugin& plugin);

/// The text of a TOML file.
std::string read_text(const std::filesystem::path& file);

/// Refuses a key that has no place at the top of a suite.
void check_sections(const Node& root);

/// The dataset whose label `node` holds, or all those of the sweep that has it.
std::vector<Draft*> find_datasets(const Node& node, std::vector<Draft>& drafts);

/// Those that a section's `dataset` names. The key may be left out if there is only one experiment.
std::vector<Draft*> named_or_only_experiment(const Node& node, std::vector<Draft>& drafts);
/// The same, for a figure that can belong to only one.
Draft& named_or_only_dataset(const Node& node, std::vector<Draft>& drafts);

/// The labels of the datasets and of their sweeps.
Node::Names dataset_labels(const std::vector<Draft>& drafts);

/// The parameters that an algorithm's `estimate` asks for. `estimate` is null if it has none.
std::vector<std::size_t> read_estimated(const Node* estimate, const Algorithm& algorithm);

/// What an algorithm's `tune` asks for. `tune` is null if it has none.
std::vector<SearchAxis> read_axes(const Node* tune, const Algorithm& algorithm,
                                  const Tuning& tuning);

/// Whether its plugin declares a range for any parameter that is not given.
bool has_search_ranges(const Algorithm& algorithm);
/// The figure in an algorithm's `published` that is for this dataset.
std::optional<results::Published> read_published(const Node& algorithm, const Draft& draft,
                                                 std::vector<Draft>& drafts,
                                                 std::size_t datasets_run);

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
