#include "sections.hpp"

namespace kafbench::suite {
namespace {

results::Published read_figure(const Node& node) {
  for (const char* key : {"rmse", "std"}) {
    if (node.number(key).value_or(0) < 0) node.find(key)->fail_expecting("at least 0");
  }
  results::Published figure{.source = node.text("source").value_or(""),
                            .rmse = node.number("rmse"),
                            .rmse_std = node.number("std"),
                            .mse_db = node.number("mse_db")};
  if (!figure.rmse && !figure.mse_db) node.fail("a published figure needs rmse or mse_db");
  if (!figure.rmse && figure.rmse_std) node.fail("std is that of the RMSE, so it needs rmse");
  return figure;
}

}  // namespace

std::optional<results::Published> read_published(const Node& algorithm, const Draft& draft,
                                                 std::vector<Draft>& drafts,
                                                 std::size_t datasets_run) {
  std::optional<results::Published> found;
  for (const Node* node : algorithm.items("published")) {
    node->allow_only({"rmse", "std", "mse_db", "source", "dataset"});
    const bool names_dataset = datasets_run > 1 || node->find("dataset") != nullptr;
    if (names_dataset && &named_or_only_dataset(*node, drafts) != &draft) continue;
    if (found)
      node->fail("an algorithm has one published figure for a dataset; make this a [[reference]]");
    found = read_figure(*node);
  }
  return found;
}

void read_reference(const Node& node, std::vector<Draft>& drafts) {
  Node::Names keys = list_file_keys();
  keys.insert(keys.end(), {"label", "rmse", "std", "mse_db", "source", "dataset", "formula",
                           "constants", "curve", "color", "dash", "latex_label"});
  node.allow_only(keys);
  if (node.find("formula") == nullptr) forbid(node, {"constants"}, "is for a formula");
  if (node.find("file") == nullptr) {
    forbid_reading(node, "is for a file");
    forbid(node, {"column"}, "is for a file");
  }
  const auto has = [&](const char* key) { return node.find(key) != nullptr; };
  if (!has("formula") && !has("file")) {
    forbid(node, {"curve", "color", "dash", "latex_label"}, "is for a formula or a file");
  } else if (!has("rmse") && !has("std") && !has("mse_db")) {
    return;
  }
  Dataset& dataset = named_or_only_dataset(node, drafts).dataset;
  Node::Names taken = labels_of(dataset.algorithms);
  for (const results::Published& other : dataset.references) taken.push_back(other.label);

  results::Published figure = read_figure(node);
  figure.label = read_label(node, node.require("label", "\"Linear regression\"").text(), taken);
  dataset.references.push_back(std::move(figure));
}

}  // namespace kafbench::suite
