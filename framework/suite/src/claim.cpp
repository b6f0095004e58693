#include <fmt/format.h>

#include <algorithm>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

Node::Names read_labels(const Node& node, const Node::Names& known) {
  Node::Names labels;
  for (const Node* item : node.items()) {
    const std::string& label = known[item->choice(known)];
    if (std::ranges::count(labels, label) > 0)
      item->fail(fmt::format("{} has \"{}\" twice", node.key(), label));
    labels.push_back(label);
  }
  if (labels.empty()) node.fail_expecting("at least one label");
  return labels;
}

std::pair<std::size_t, std::size_t> read_stretch(const Node& node, const Dataset& dataset,
                                                 const results::Assertion& claim) {
  if (claim.measure != "rmse" && claim.measure != "mse_db")
    node.fail(R"(samples goes with measure = "rmse" or "mse_db")");
  const auto ends = node.items();
  if (ends.size() != 2) node.fail_expecting("[first, end], such as [0, 500]");
  const std::size_t count =
      claim.on_test_curve ? dataset.known(dataset.unscored) + 1 : dataset.rows->size();
  const std::size_t first = ends[0]->integer(0, count - 1);
  return {first, ends[1]->integer(first + 1, count)};
}

void read_references(const Node& node, const Node& near, results::Assertion& claim) {
  if (!results::is_in_decibels(claim.measure))
    near.fail(R"(near_db goes with a measure in decibels, such as "mse_db" or "msd_db")");
  for (const Node* item : near.items()) claim.references.push_back(item->number());
  if (claim.references.size() != claim.subjects.size())
    near.fail(
        fmt::format("near_db needs a figure for each of the {} algorithms", claim.subjects.size()));
  claim.within_db = node.number("within_db").value_or(claim.within_db);
  if (claim.within_db <= 0) node.find("within_db")->fail_expecting("above 0");
}

void read_rivals(const Node& node, const Node& beats, const Dataset& dataset,
                 results::Assertion& claim) {
  Node::Names known = labels_of(dataset.algorithms);
  for (const results::Published& reference : dataset.references) {
    if (claim.measure == "rmse" && !claim.samples) known.push_back(reference.label);
  }
  claim.rivals = read_labels(beats, known);
  for (const std::string& subject : claim.subjects) {
    if (std::ranges::count(claim.rivals, subject) > 0)
      beats.fail(fmt::format("{} cannot beat itself", subject));
  }
  claim.needed = node.integer("at_least", 1, claim.rivals.size()).value_or(claim.rivals.size());
}

void check_published(const Node& node, const Dataset& dataset, const results::Assertion& claim) {
  if (claim.measure != "rmse" || claim.samples)
    node.fail("a published figure is the RMSE of all the scored samples");
  for (const std::string& label : claim.subjects) {
    const auto& figure = std::ranges::find(dataset.algorithms, label, &Algorithm::label)->published;
    if (!figure || (claim.deviations && !figure->rmse_std)) {
      node.fail(fmt::format("{} needs published = {{ rmse = …{} }} for this", label,
                            claim.deviations ? ", std = …" : ""));
    }
  }
}

// A figure that a plugin does not offer would leave the claim undecided after the whole run.
void check_offered(const Node& measure, const Suite& suite, const Dataset& dataset,
                   const results::Assertion& claim) {
  if (claim.measure == "spread" && !suite.decorrelation_inputs)
    measure.fail("the spread needs a [decorrelation] section");
  if (claim.measure == "msd_db" && dataset.weights.empty())
    measure.fail("msd_db needs the true weights, as in weights = [1, 0.5]");
  for (const Algorithm& algorithm : dataset.algorithms) {
    const host::Offers offers = algorithm.plugin->offers();
    const bool named = std::ranges::count(claim.subjects, algorithm.label) +
                           std::ranges::count(claim.rivals, algorithm.label) >
                       0;
    const bool lacks = (claim.measure == "spread" && !offers.geometry) ||
                       (claim.measure == "atoms" && !offers.dictionary) ||
                       (claim.measure == "multiplications" && !offers.complexity);
    if (named && lacks)
      measure.fail(fmt::format("{} does not offer its {}", algorithm.label, claim.measure));
  }
}

void read_test(const Node& node, const Dataset& dataset, results::Assertion& claim) {
  const std::array tests{node.find("beats"), node.find("within_std"), node.find("at_most"),
                         node.find("near_db")};
  if (std::ranges::count(tests, nullptr) != 3)
    node.fail("a claim needs one of beats, within_std, at_most and near_db");
  const auto [beats, within, at_most, near] = tests;
  if (beats == nullptr) forbid(node, {"at_least"}, "goes with beats");
  if (near == nullptr) forbid(node, {"within_db"}, "goes with near_db");
  if (beats != nullptr) {
    read_rivals(node, *beats, dataset, claim);
  } else if (near != nullptr) {
    read_references(node, *near, claim);
  } else if (within != nullptr) {
    if (within->number() <= 0) within->fail_expecting("above 0");
    claim.deviations = within->number();
    check_published(*within, dataset, claim);
  } else if (at_most->is_number()) {
    claim.bound = at_most->number();
  } else {
    if (!at_most->is_text() || at_most->text() != "published")
      at_most->fail_expecting("a number or \"published\"");
    check_published(*at_most, dataset, claim);
  }
}

results::Assertion read_assertion(const Node& node, const Suite& suite, const Dataset& dataset) {
  results::Assertion claim{
      .text = node.require("text", "\"A beats B\"").text(),
      .source = node.text("source").value_or(""),
      .subjects = read_labels(node.require("algorithm", '"' + dataset.algorithms[0].label + '"'),
                              labels_of(dataset.algorithms)),
      .measure = node.find("near_db") != nullptr ? "mse_db" : "rmse"};
  const Node* measure = node.find("measure");
  if (measure != nullptr) {
    const Node::Names figures = results::claimable_figures();
    claim.measure = figures[measure->choice(figures)];
  }
  if (const Node* curve = node.find("curve")) {
    claim.on_test_curve = curve->choice({"learning", "test"}) == 1;
    if (claim.on_test_curve && !suite.protocol.has_test_curve)
      curve->fail("this needs test_curve = true in [protocol]");
    if (node.find("samples") == nullptr) curve->fail("curve goes with samples = [first, end]");
  }
  if (const Node* samples = node.find("samples"))
    claim.samples = read_stretch(*samples, dataset, claim);
  read_test(node, dataset, claim);
  if (measure != nullptr) check_offered(*measure, suite, dataset, claim);
  return claim;
}

}  // namespace

void read_claim(const Node& node, Suite& suite, std::vector<Draft>& drafts) {
  node.allow_only({"text", "source", "dataset", "algorithm", "measure", "samples", "curve", "beats",
                   "at_least", "within_std", "at_most", "near_db", "within_db"});
  for (const char* key : {"dataset", "algorithm", "beats"}) {
    for (const Node* label : node.items(key)) {
      if (!label->is_text() || !suite.absent.contains(label->text())) continue;
      suite.omissions.push_back(fmt::format("A claim is not tested, for want of {}: {}",
                                            label->text(), node.text("text").value_or("")));
      return;
    }
  }
  for (Draft* draft : named_or_only_experiment(node, drafts))
    draft->dataset.claims.push_back(read_assertion(node, suite, draft->dataset));
}

}  // namespace kafbench::suite
