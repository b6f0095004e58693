// What a suite must hold for an algorithm that is a call; see host/call.hpp.
#include <fmt/format.h>

#include <regex>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

// Why whole signals cannot stand for this dataset's order of events. Empty if they can.
std::string why_not_whole(const Dataset& dataset, const pipeline::Layout& layout) {
  if (layout.series > 1 && (dataset.arrivals || !layout.per_series.empty()))
    return "it has several series, whose targets become known by their own times";
  if (!layout.per_series.empty()) return "per_series holds samples back until a series has a unit";
  if (!dataset.arrivals) return "";
  if (layout.delay > 1)
    return fmt::format("with delay = {0}, each target is first known {0} samples later",
                       layout.delay);
  return layout.horizon > 1
             ? fmt::format("at horizon {0}, each target is first known {0} samples later",
                           layout.horizon)
             : "some targets are first known after later samples have been predicted";
}

// Empty if it can run there.
std::string find_obstacle(const Algorithm& algorithm, const Protocol& protocol,
                          const Dataset& dataset) {
  const host::Call& call = *algorithm.plugin->call();
  if (algorithm.layout.given > 0 || algorithm.layout.first_lead > 0)
    return "a call takes whole signals, so it can neither be fed its own predictions nor run at a "
           "range of horizons. That needs a class with predict and learn";
  if (const std::string reason = why_not_whole(dataset, algorithm.layout); !reason.empty()) {
    return reason +
           ". A call learns each target straight after its prediction, so it cannot learn one "
           "late, and would know more than its rivals. That needs a class with predict and learn";
  }
  if (call.reads_test_set() && protocol.kind == results::ProtocolKind::online)
    return R"(X_test, x_test and d_test need a test set, so kind = "holdout" in [protocol])";
  if (call.reads(host::Given::true_weights) && dataset.weights.empty())
    return "w_true needs the dataset's true weights, as in weights = [1, 0.5]";
  return "";
}

void note_unnamed_parameters(const Algorithm& algorithm, Dataset& dataset) {
  for (const host::Parameter& parameter : algorithm.plugin->parameters()) {
    if (algorithm.plugin->call()->names(parameter.name)) continue;
    const std::string note =
        fmt::format("The call of {} never names its parameter {}, so that has no effect.",
                    algorithm.series(), parameter.name);
    if (std::ranges::count(dataset.notes, note) == 0) dataset.notes.push_back(note);
  }
}

// Code that takes x mostly builds its own delay line, which must then get the rows in their order.
void warn_of_broken_signal(const Algorithm& algorithm, const Protocol& protocol, Dataset& dataset) {
  const host::Call& call = *algorithm.plugin->call();
  if (!call.reads(host::Given::signal) && !call.reads(host::Given::test_signal)) return;
  const auto is_gap = [&](std::size_t row, std::size_t next) {
    return next != row + 1 && dataset.layout.start_of(next) == dataset.layout.start_of(row);
  };
  const bool is_shuffled = protocol.kind == results::ProtocolKind::five_by_two;
  if (!is_shuffled && std::ranges::adjacent_find(*dataset.rows, is_gap) == dataset.rows->end())
    return;
  std::vector<std::string>& remarks =
      algorithm.layout.span() > 0 ? dataset.warnings : dataset.notes;
  const std::string remark = fmt::format(
      "The call of {} takes x, but {}, so x is not the signal as it was. If the code builds its "
      "own delay line, its score means nothing; X has the right lags for each sample.",
      algorithm.series(),
      is_shuffled ? "5x2 shuffles the samples" : "rows with a missing value are left out");
  if (std::ranges::count(remarks, remark) == 0) remarks.push_back(remark);
}

// On real data X' only turns the rows into columns, so it is easily written out of habit.
void note_conjugates(const Algorithm& algorithm, Dataset& dataset) {
  const host::Source& source = algorithm.plugin->source();
  std::smatch found;
  if (source.language != host::Language::matlab || !algorithm.layout.is_complex ||
      !std::regex_search(source.call, found,
                         std::regex(R"((?:^|[^\w'"])([Xxd](?:_test)?)'\s*[,;)])")))
    return;
  const std::string note = fmt::format(
      "The call of {0} has {1}', which also conjugates complex values. To only transpose them, "
      "write {1}.' instead.",
      algorithm.series(), found.str(1));
  if (std::ranges::count(dataset.notes, note) == 0) dataset.notes.push_back(note);
}

// --with adds an algorithm to a suite that is not the user's to edit. So such a call is only left
// out where it cannot run, as long as it runs somewhere.
bool admit_call(const Algorithm& algorithm, bool runs_somewhere, Suite& suite, Dataset& dataset) {
  const std::string obstacle = find_obstacle(algorithm, suite.protocol, dataset);
  if (obstacle.empty()) {
    note_unnamed_parameters(algorithm, dataset);
    note_conjugates(algorithm, dataset);
    warn_of_broken_signal(algorithm, suite.protocol, dataset);
    return true;
  }
  const std::string refusal =
      fmt::format("{} cannot run on {}: {}.", algorithm.label, dataset.label, obstacle);
  const std::string& place = algorithm.plugin->source().call_place;
  if (!algorithm.is_newcomer || !runs_somewhere || dataset.algorithms[0].is_newcomer)
    throw SuiteError(place.empty() ? refusal : fmt::format("{}: {}", place, refusal));
  suite.omissions.push_back(refusal);
  return false;
}

}  // namespace

void check_call_parameter(const Node& parameter) {
  const std::string& name = parameter.key();
  if (host::is_reserved_for_calls(name)) {
    parameter.fail(
        fmt::format("{0} is a name that a call is given or sets, so no parameter can have it; call "
                    "it {0}_value",
                    name));
  }
  if (!std::regex_match(name, std::regex("[A-Za-z][A-Za-z0-9_]*")))
    parameter.fail(fmt::format(
        R"(a call has each parameter as a variable, and "{}" is not the name of one)", name));
}

void check_calls(Suite& suite, std::vector<Draft>& drafts) {
  std::set<const host::Plugin*> running;
  for (const Draft& draft : drafts) {
    for (const Algorithm& algorithm : draft.dataset.algorithms) {
      if (algorithm.plugin->call() != nullptr &&
          find_obstacle(algorithm, suite.protocol, draft.dataset).empty())
        running.insert(algorithm.plugin);
    }
  }
  for (Draft& draft : drafts) {
    std::vector<Algorithm> kept;
    for (const Algorithm& algorithm : draft.dataset.algorithms) {
      if (algorithm.plugin->call() == nullptr ||
          admit_call(algorithm, running.contains(algorithm.plugin), suite, draft.dataset))
        kept.push_back(algorithm);
    }
    draft.dataset.algorithms = std::move(kept);
  }
}

}  // namespace kafbench::suite
