#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <reports/claims.hpp>
#include <reports/wording.hpp>
#include <set>

#include "page_data.hpp"

namespace kafbench::reports {
namespace {

using Json = nlohmann::json;

// A published figure keeps the digits that it was given with.
std::string published_text(const results::Published& figure) {
  if (!figure.rmse) return decibels(figure.mse_db) + " dB";
  return figure.rmse_std ? with_spread(figure.rmse, figure.rmse_std) : fmt::to_string(*figure.rmse);
}

std::string difference_text(const results::Summary& ours, const results::Published& theirs) {
  if (!ours.rmse || !ours.mse_db) return "";
  const double gap =
      theirs.rmse ? *ours.rmse - *theirs.rmse : *ours.mse_db - theirs.mse_db.value_or(0);
  std::string text = (gap < 0 ? "−" : "+") + significant(std::abs(gap), 2);
  if (!theirs.rmse) return fmt::format("{}{:.2f} dB", gap < 0 ? "−" : "+", std::abs(gap));
  if (theirs.rmse_std.value_or(0) == 0) return text;
  return fmt::format("{} ({:.1f} sd)", text, std::abs(gap) / theirs.rmse_std.value_or(1));
}

void add_ranking(const results::Dataset& dataset, Json& fields) {
  Json rows = Json::array();
  std::vector<std::string> sources;
  std::size_t rank = 0;
  bool any_published = false;
  for (const auto& [label, entry, summary, published] : ranking_rows(dataset)) {
    Json row{{"label", label},
             {"is_reference", entry == nullptr},
             {"rank", summary.rmse ? std::to_string(++rank) : ""},
             {"is_tuned_on_test",
              entry != nullptr && entry->search && dataset.tuning && dataset.tuning->on_test},
             {"problem", summary.problem},
             {"rmse", with_spread(summary.rmse, summary.rmse_std)},
             {"mse_db", decibels(summary.mse_db)},
             {"nmse_db", decibels(summary.nmse_db)}};
    if (published) {
      any_published = true;
      row["published"] = published_text(*published);
      row["difference"] = difference_text(summary, *published);
      if (!published->source.empty()) {
        if (std::ranges::count(sources, published->source) == 0)
          sources.push_back(published->source);
        row["source_number"] = std::ranges::find(sources, published->source) - sources.begin() + 1;
      }
    }
    rows.push_back(row);
  }
  fields["ranking"] = rows;
  fields["has_published"] = any_published;
  fields["has_scores"] = rank > 0;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    fields["sources"].push_back({{"number", i + 1}, {"text", sources[i]}});
  }
}

bool is_tuned(const results::Entry& entry, const std::string& name) {
  return entry.search && std::ranges::count(entry.search->axes, name, &results::Axis::name) > 0;
}

// The first run's values. Those that follow the data differ from run to run.
Json parameter_fields(const results::Entry& entry) {
  Json parameters = Json::array();
  for (const bool given : {true, false}) {
    for (const auto& parameter : entry.runs.front().parameters) {
      const auto& [name, value] = parameter;
      if ((std::ranges::count(entry.given, name) > 0) != given) continue;
      const bool varies = std::ranges::any_of(entry.runs, [&](const results::Run& run) {
        const auto found = run.parameters.find(parameter.first);
        return found == run.parameters.end() || found->second != parameter.second;
      });
      const auto* number = std::get_if<double>(&value);
      parameters.push_back(
          {{"name", name},
           {"value", given && number != nullptr ? fmt::to_string(*number) : value_text(value)},
           {"kind", given ? "given" : (is_tuned(entry, name) ? "tuned" : "default")},
           {"varies", varies}});
    }
  }
  return parameters;
}

Json algorithm_fields(const results::Results& results, const results::Dataset& dataset) {
  Json rows = Json::array();
  for (const auto& [entry, summary] : results::ranking(dataset)) {
    const std::string& formula = results.plugins.at(entry->plugin).formula;
    rows.push_back(
        {{"label", entry->label},
         {"plugin", entry->plugin},
         {"formula", formula.empty() ? "not declared" : formula},
         {"dimension", entry->view.inputs.size() * entry->view.embedding},
         {"atoms", grouped(summary.atoms)},
         {"multiplications", grouped(summary.multiplications)},
         {"time", duration(summary.ns_per_sample)},
         {"own_task", entry->view == dataset.view ? "" : describe_task(dataset, entry->view)},
         {"parameters", parameter_fields(*entry)}});
  }
  return rows;
}

Json heat_map_fields(const results::Dataset& dataset) {
  Json maps = Json::array();
  for (const results::Entry& entry : dataset.entries) {
    if (!entry.heat_map) continue;
    maps.push_back(
        {{"series", &entry - dataset.entries.data()},
         {"label", entry.label},
         {"atoms", entry.heat_map->atoms},
         {"spread",
          significant(entry.runs[0].spreads.empty() ? std::nan("") : entry.runs[0].spreads.back(),
                      2)}});
  }
  return maps;
}

void add_claims(const results::Results& results, Json& fields) {
  std::map<std::string, std::size_t> tally;
  for (const results::Dataset& dataset : results.datasets) {
    for (const results::Claim& claim : dataset.claims) {
      ++tally[verdict(claim)];
      fields["claims"].push_back({{"verdict", verdict(claim)},
                                  {"text", claim.text},
                                  {"source", claim.source},
                                  {"dataset", dataset.label},
                                  {"evidence", evidence(claim)}});
    }
  }
  if (tally.empty()) return;
  fields["claims_tally"] = fmt::format("{} of {} hold", tally["holds"], fields["claims"].size());
}

Json dataset_fields(const results::Results& results, const results::Dataset& dataset) {
  const auto any_entry = [&](const auto& holds) {
    return std::ranges::any_of(dataset.entries, holds);
  };
  std::vector<std::string> origin;
  for (const auto& [key, value] : dataset.origin) origin.push_back(key + " = " + value_text(value));
  Json fields{
      {"index", &dataset - results.datasets.data()},
      {"name", dataset.label},
      {"about", dataset.description},
      {"task", describe_task(dataset, dataset.view)},
      {"protocol", describe_protocol(dataset)},
      {"gain", describe_gain(results, dataset)},
      {"tuning", describe_tuning(dataset)},
      {"on_test", dataset.tuning && dataset.tuning->on_test},
      {"chooses_per_run", dataset.protocol.runs > 1 && dataset.tuning && !dataset.tuning->on_test},
      {"searches", search_fields(dataset)},
      {"heat_maps", heat_map_fields(dataset)},
      {"has_spreads", any_entry([](const auto& entry) {
         return std::ranges::any_of(results::median_spreads(entry),
                                    [](double spread) { return spread > 0; });
       })},
      {"has_counts", any_entry([](const auto& entry) {
         return !entry.atoms_curve.empty() && !entry.count_curve.empty();
       })},
      {"notes", dataset.notes},
      {"several_runs", dataset.protocol.runs > 1},
      {"has_atoms", any_entry([](const auto& entry) { return !entry.atoms_curve.empty(); })},
      {"has_cost", any_entry([](const auto& entry) { return results::summarize(entry).rmse > 0; })},
      {"has_fit", any_entry([](const auto& entry) { return !entry.fit.empty(); })},
      {"algorithms", algorithm_fields(results, dataset)},
      {"origin", fmt::to_string(fmt::join(origin, ", "))},
      {"credit", dataset.credit},
      {"checksum", dataset.checksum}};
  add_ranking(dataset, fields);
  return fields;
}

std::string instruction_sets(const results::Results& results) {
  std::set<std::string> sets;
  for (const auto& dataset : results.datasets) {
    for (const auto& entry : dataset.entries) {
      for (const auto& run : entry.runs) sets.insert(run.outcome.instruction_set);
    }
  }
  sets.erase("");
  return fmt::to_string(fmt::join(sets, ", "));
}

// A blank line ends a paragraph.
std::vector<std::string> paragraphs(std::string_view text) {
  std::vector<std::string> found;
  while (!text.empty()) {
    const std::string_view paragraph = text.substr(0, text.find("\n\n"));
    found.emplace_back(paragraph);
    text.remove_prefix(std::min(paragraph.size() + 2, text.size()));
  }
  return found;
}

}  // namespace

Json template_fields(const results::Results& results) {
  Json fields{{"title", results.title},
              {"description", paragraphs(results.description)},
              {"date", results.created.substr(0, 10)},
              {"kafbench_version", results.kafbench_version},
              {"processor", results.machine.processor},
              {"system", results.machine.system},
              {"jobs", results.machine.jobs},
              {"instruction_sets", instruction_sets(results)},
              {"seed", results.seed},
              {"suite_name", results.suite_name},
              {"suite_text", results.suite_text},
              {"several_datasets", results.datasets.size() > 1}};
  for (const auto& dataset : results.datasets)
    fields["datasets"].push_back(dataset_fields(results, dataset));
  add_claims(results, fields);
  for (const auto& [id, plugin] : results.plugins) {
    fields["plugins"].push_back({{"id", id},
                                 {"version", plugin.version},
                                 {"summary", plugin.summary},
                                 {"citation", plugin.citation}});
  }
  return fields;
}

}  // namespace kafbench::reports
