#include <fmt/format.h>

#include <algorithm>
#include <base/names.hpp>
#include <datasets/files.hpp>
#include <sstream>

#include "borrowed.hpp"
#include "sections.hpp"

namespace kafbench::suite {

std::string read_text(const std::filesystem::path& file) {
  try {
    return datasets::decode_text(datasets::read_bytes(file), file.string());
  } catch (const datasets::DataError& error) {
    throw SuiteError(error.what());
  }
}

void check_sections(const Node& root) {
  root.allow_only({"title", "description", "version", "seed", "dataset", "protocol", "tuning",
                   "decorrelation", "report", "algorithm", "reference", "claim"});
}

std::string read_label(const Node& node, const std::string& fallback, const Node::Names& taken) {
  const auto is_taken = [&](const std::string& label) {
    return std::ranges::find(taken, label) != taken.end();
  };
  if (const Node* given = node.find("label")) {
    std::string label = given->text();
    if (base::trim(label).empty()) given->fail("label is empty");
    if (is_taken(label))
      given->fail(fmt::format("the label \"{}\" is used twice; change one", label));
    return label;
  }
  std::string label = fallback;
  for (int copy = 2; is_taken(label); ++copy) label = fmt::format("{} ({})", fallback, copy);
  return label;
}

Node::Names dataset_labels(const std::vector<Draft>& drafts) {
  Node::Names labels = labels_of(drafts);
  for (const Draft& draft : drafts) {
    const auto& sweep = draft.dataset.sweep;
    if (sweep && std::ranges::count(labels, sweep->experiment) == 0)
      labels.push_back(sweep->experiment);
  }
  return labels;
}

std::vector<Draft*> find_datasets(const Node& node, std::vector<Draft>& drafts) {
  const Node::Names labels = dataset_labels(drafts);
  const std::string& label = labels[node.choice(labels)];
  std::vector<Draft*> found;
  for (Draft& draft : drafts) {
    const Dataset& dataset = draft.dataset;
    if (dataset.label == label || (dataset.sweep && dataset.sweep->experiment == label))
      found.push_back(&draft);
  }
  return found;
}

std::vector<Draft*> named_or_only_experiment(const Node& node, std::vector<Draft>& drafts) {
  std::set<std::string> experiments;
  std::vector<Draft*> all;
  for (Draft& draft : drafts) {
    experiments.insert(draft.dataset.sweep ? draft.dataset.sweep->experiment : draft.dataset.label);
    all.push_back(&draft);
  }
  if (experiments.size() == 1 && node.find("dataset") == nullptr) return all;
  return find_datasets(node.require("dataset", '"' + drafts[0].dataset.label + '"'), drafts);
}

Draft& named_or_only_dataset(const Node& node, std::vector<Draft>& drafts) {
  const std::vector<Draft*> found = named_or_only_experiment(node, drafts);
  if (found.size() > 1)
    node.fail(fmt::format("a figure is for one point of a sweep; name it, as in dataset = \"{}\"",
                          found[0]->dataset.label));
  return *found[0];
}

namespace {

constexpr double most_trials = 1e7;

void check_trial_count(const Node& root, const Suite& suite) {
  double trials = 0;
  for (const Dataset& dataset : suite.datasets) {
    for (const Algorithm& algorithm : dataset.algorithms) {
      const std::size_t searched = dataset.pilot_runs > 0 ? dataset.pilot_runs : dataset.runs;
      trials += static_cast<double>(dataset.runs +
                                    (algorithm.axes.empty() ? 0 : searched * suite.tuning.draws));
    }
  }
  if (trials <= most_trials) return;
  const Node* protocol = root.find("protocol");
  (protocol != nullptr ? *protocol : root)
      .fail(fmt::format(
          "this suite has up to {:.0f} trials, and the limit is {:.0f}; lower runs or draws",
          trials, most_trials));
}

void add_newcomer(const Node& node, const std::filesystem::path& folder, Entrants& entrants,
                  const Suite& suite, std::vector<Draft>& drafts) {
  std::vector<std::size_t> counts;
  for (const Draft& draft : drafts) counts.push_back(draft.dataset.algorithms.size());
  read_algorithm(node, entrants, folder, suite, drafts);
  for (std::size_t i = 0; i < drafts.size(); ++i) {
    for (Algorithm& added : std::span(drafts[i].dataset.algorithms).subspan(counts[i]))
      added.is_newcomer = true;
  }
}

std::string as_comment(const std::string& text) {
  std::string comment;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);)
    comment += line.empty() ? "#\n" : "# " + line + '\n';
  return comment;
}

// A drafted suite takes them into its text. Any other keeps them there as a comment, so that its
// results say what ran.
void add_file_of_algorithms(const Newcomer& file, const Folders& folders, Entrants& entrants,
                            Suite& suite, std::vector<Draft>& drafts) {
  const std::filesystem::path folder = std::filesystem::path(file.name).parent_path();
  const bool is_drafted = folders.opened != nullptr;
  std::string text;
  for (const Node& node : borrow_algorithms(file, drafts)) {
    add_newcomer(node, folder, entrants, suite, drafts);
    text +=
        is_drafted ? write_algorithm(node, folder, folders.suite) : write_algorithm(node, "", "");
  }
  const std::string name = std::filesystem::path(file.name).filename();
  suite.text += is_drafted
                    ? text
                    : '\n' + as_comment(fmt::format("Added by --with, from {}:\n{}", name, text));
}

void add_algorithms(const std::string& argument, bool is_tuned, const Folders& folders,
                    Entrants& entrants, Suite& suite, std::vector<Draft>& drafts) try {
  const Newcomer newcomer(argument);
  if (newcomer.is_file_of_algorithms())
    return add_file_of_algorithms(newcomer, folders, entrants, suite, drafts);
  const Node added = Node::parse(newcomer.section(is_tuned), "");
  add_newcomer(*added.items("algorithm")[0], ".", entrants, suite, drafts);
} catch (const SuiteError& error) {
  throw SuiteError(fmt::format("--with: {}", error.what()));
}

// All but the algorithms, and what rests on them.
std::vector<Draft> read_setting(const Node& root, const Folders& folders,
                                const host::Registry& plugins, Suite& suite) {
  check_sections(root);
  suite.data_directory = folders.data.empty() ? datasets::default_data_directory() : folders.data;
  suite.title = root.text("title").value_or(std::filesystem::path(suite.file_name).stem());
  suite.description = root.text("description").value_or("");
  if (const Node* version = root.find("version"))
    suite.version =
        version->is_text() ? version->text() : std::to_string(version->integer(0, INT64_MAX));
  if (!suite.version.empty()) suite.title += ", version " + suite.version;
  suite.seed = root.integer("seed", 0, INT64_MAX).value_or(1);
  suite.protocol = read_protocol(root.find("protocol"));
  suite.tuning = read_tuning(root.find("tuning"), suite.protocol);
  read_presentation(root.find("report"), suite);
  if (const Node* decorrelation = root.find("decorrelation")) {
    decorrelation->allow_only({"inputs"});
    suite.decorrelation_inputs = decorrelation->integer("inputs", 1, 1'000'000).value_or(10'000);
  }
  if (root.items("dataset").empty()) root.fail("the suite needs a [dataset]");
  std::vector<Draft> drafts;
  std::size_t absent = 0;
  for (const Node* node : root.items("dataset")) {
    // With nothing else to run, the usual error says how to get the file.
    const bool is_last_hope = drafts.empty() && node == root.items("dataset").back();
    if (may_be_left_out(*node, folders) && !is_last_hope) {
      ++absent;
      suite.absent.insert(node->text("label").value_or(node->text("name").value_or("")));
    } else {
      read_dataset(*node, root.find("protocol"), suite, folders, plugins, drafts);
    }
  }
  if (absent > 0) {
    const std::size_t all = root.items("dataset").size();
    suite.title += fmt::format(" ({} of {} datasets)", all - absent, all);
    suite.omissions.push_back(fmt::format(
        "{} of the suite's {} datasets {} not downloaded, so only the rest ran, and the ranks are "
        "not those of the whole suite. kafbench data fetch all gets them.",
        absent, all, absent == 1 ? "is" : "are"));
  }
  return drafts;
}

void check_tuning_is_used(const Node& tuning, const Suite& suite,
                          const std::vector<Draft>& drafts) {
  if (!suite.absent.empty()) return;  // it may have been for those
  if (std::ranges::none_of(drafts, &Draft::asks_for_tuning)) {
    tuning.fail(
        "nothing is tuned; add tune = true to an [[algorithm]] that has parameters to search");
  }
  if (suite.tuning.against_truth && std::ranges::none_of(drafts, [](const Draft& draft) {
        return draft.dataset.layout.has_truth();
      }))
    tuning.find("against")->fail(
        R"(no dataset has a truth; name its column, as in truth = "clean")");
}

Suite read_suite(const std::string& text, const std::filesystem::path& file,
                 const std::string& origin, const Folders& folders, const host::Registry& plugins,
                 const Amendments& amendments) try {
  const std::vector<std::string>& added = amendments.added;
  Suite suite{.file_name = file.filename().string(),
              .text = text,
              .added = added,
              .measure = amendments.measure};
  const Node root = Node::parse(text, origin);
  std::vector<Draft> drafts = read_setting(root, folders, plugins, suite);
  if (root.items("algorithm").empty() && added.empty())
    root.fail("the suite needs at least one [[algorithm]]");
  Entrants entrants(plugins, suite);
  for (const Node* node : root.items("algorithm"))
    read_algorithm(*node, entrants, file.parent_path(), suite, drafts);
  const bool is_tuned =
      root.find("tuning") != nullptr || std::ranges::any_of(drafts, &Draft::asks_for_tuning);
  for (const std::string& name : added)
    add_algorithms(name, is_tuned, folders, entrants, suite, drafts);
  entrants.note_omissions();
  for (const Node* node : root.items("reference")) read_reference(*node, drafts);
  for (const Draft& draft : drafts) {
    if (draft.dataset.algorithms.empty()) draft.node->fail("no algorithm runs on this dataset");
  }

  if (const Node* tuning = root.find("tuning")) check_tuning_is_used(*tuning, suite, drafts);
  for (Draft& draft : drafts) {
    check_test_set(root.find("protocol"), suite, draft);
    stack_test_set(suite, draft);
    finish_dataset(root, suite, draft);
  }
  split_samples(root.find("protocol"), suite, drafts);
  check_calls(suite, drafts);
  for (const Node* node : root.items("reference"))
    read_reference_line(*node, suite, folders.suite, drafts);
  for (const Node* node : root.items("claim")) read_claim(*node, suite, drafts);
  for (Draft& draft : drafts) {
    check_measures(root, suite, draft);
    settle_pilot(root.find("tuning"), suite, draft);
    settle_test_curve(suite.protocol, draft);
    add_cautions(suite.protocol, draft);
    suite.datasets.push_back(std::move(draft.dataset));
  }
  check_trial_count(root, suite);
  return suite;
} catch (const datasets::DataError& error) {
  throw SuiteError(error.what());  // equations know their own places
}

}  // namespace

Newcomer::Newcomer(const std::string& argument) : name(argument) {
  // After a slash, the sign is part of a file's name.
  const std::size_t end = argument.find_first_of("=/");
  if (end == std::string::npos || argument[end] == '/') return;
  label = argument.substr(0, end);
  name = argument.substr(end + 1);
}

bool Newcomer::is_file_of_algorithms() const { return base::lower_case(name).ends_with(".toml"); }

std::string Newcomer::section(bool is_tuned) const {
  const host::Language language = host::language_of(name);
  return fmt::format("\n[[algorithm]]\n{} = {}\n{}{}",
                     language == host::Language::native ? "plugin" : to_string(language),
                     toml_string(name), label.empty() ? "" : "label = " + toml_string(label) + "\n",
                     is_tuned ? "tune = true\n" : "");
}

Suite load(const std::filesystem::path& file, const host::Registry& plugins,
           const std::filesystem::path& data_directory, const Amendments& amendments) {
  return read_suite(read_text(file), file, file.string(), {file.parent_path(), data_directory},
                    plugins, amendments);
}

Suite load_data(const std::filesystem::path& file, const host::Registry& plugins,
                const std::filesystem::path& data_directory) {
  Suite suite{.file_name = file.filename().string(), .text = read_text(file)};
  const Node root = Node::parse(suite.text, file.string());
  for (Draft& draft : read_setting(root, {file.parent_path(), data_directory}, plugins, suite)) {
    check_test_set(root.find("protocol"), suite, draft);
    add_cautions(suite.protocol, draft);
    suite.datasets.push_back(std::move(draft.dataset));
  }
  return suite;
}

Suite load_drafted(const std::string& text, const std::filesystem::path& name,
                   const datasets::Source& source, const host::Registry& plugins,
                   const datasets::Source* test, const std::vector<std::string>& added) {
  Suite suite = read_suite(text, name, "",
                           {.suite = name.parent_path(), .opened = &source, .opened_test = test},
                           plugins, {added});
  suite.added.clear();
  return suite;
}

}  // namespace kafbench::suite
