#include "scores.hpp"

#include <reports/wording.hpp>

namespace kafbench::reports {
namespace {

// Its label, with whatever a reader must know before comparing its score with the others'.
Cell name_cell(const results::Results& results, const results::Dataset& dataset,
               const results::Entry& entry) {
  Cell name = cell(entry.label);
  if (entry.search && dataset.is_tuned_on_test())
    name.spans.push_back({"(tuned on test data)", Span::Kind::problem});
  if (const std::string own = describe_own_inputs(results, dataset, entry); !own.empty())
    name.spans.push_back({"(" + own + ")", Span::Kind::aside});
  return name;
}

const char* tuning_text(const results::Dataset& dataset, const results::Entry& entry) {
  const std::string_view data = dataset.tuned_on(entry);
  if (data.empty()) return "not tuned";
  if (data == "estimate") return "estimated";
  if (data == "pilot") return "tuned on pilot runs";
  return data == "test" ? "tuned on test data" : "tuned";
}

// Within one suite, its author has said who is tuned. Runs that are merged may each do otherwise.
bool mixes_tunings(const results::Dataset& dataset) {
  return dataset.tuning && std::ranges::any_of(dataset.entries, [&](const results::Entry& entry) {
           return entry.execution != dataset.entries[0].execution;
         });
}

}  // namespace

std::vector<std::string> ScoreTable::usual_columns(const results::Dataset& dataset) {
  const results::Measure& measure = results::measure_of(dataset);
  // It is not the one that ranks, and some algorithm has it.
  const auto beside = [&](const char* name) {
    const results::Measure& other = results::measure_called(name);
    const auto has_it = [&](const results::Entry& entry) { return other.score(entry).has_value(); };
    return &other != &measure && std::ranges::any_of(dataset.entries, has_it) ? name : "";
  };
  const std::string evm = beside("evm");
  // The EVM says what either of these would, and there is no room for both.
  const char* error = &measure == &results::default_measure() ? "mse_db" : "rmse";
  std::vector<std::string> names{"score",
                                 measure.counts_errors() ? "errors" : "",
                                 "interval",
                                 "gap",
                                 results::has_one_stream(dataset) ? "" : "runs_behind",
                                 evm.empty() ? error : "",
                                 &measure == &results::measure_called("nmse_db") ? "" : "nmse_db",
                                 beside("ser"),
                                 evm,
                                 "p_holm",
                                 "verdict",
                                 "time",
                                 mixes_tunings(dataset) ? "tuned_on" : ""};
  std::erase(names, "");
  return names;
}

ScoreTable::ScoreTable(const results::Results& results, const results::Dataset& dataset,
                       const results::Placings& placings, std::vector<std::string> names,
                       Width width)
    : results_(results),
      dataset_(dataset),
      placings_(placings),
      names_(std::move(names)),
      width_(width) {
  for (const char* name : {"rank", "label", "published", "difference"}) std::erase(names_, name);
}

std::vector<Table::Column> ScoreTable::columns() const {
  std::vector<Table::Column> all{{"#"}, {"Algorithm", Table::Column::Kind::name}};
  for (const std::string& name : names_) all.push_back(field(name, placings_.rows[0]).column);
  return all;
}

std::vector<Cell> ScoreTable::cells(const results::Placing& placing) const {
  const results::Summary& summary = placing.summary;
  const auto rank = static_cast<double>(&placing - placings_.rows.data() + 1);
  std::vector<Cell> all{placing.score ? number_cell(grouped(rank), rank) : Cell{},
                        name_cell(results_, dataset_, *placing.entry)};
  if (!summary.is_ok() && !names_.empty()) {
    const std::string problem = width_ == Width::page ? summary.problem : to_string(summary.status);
    all.push_back({.spans = {{problem, Span::Kind::problem}}, .columns = names_.size()});
    return all;
  }
  for (const std::string& name : names_) all.push_back(field(name, placing).cell);
  return all;
}

// It says whose it is, unless it stands beside the score.
std::string ScoreTable::interval_heading() const {
  const auto own = std::ranges::find(names_, "interval");
  const std::string before = own == names_.begin() ? "" : *std::prev(own);
  const results::Measure& measure = *placings_.measure;
  if (before == "score" || before == "errors" || before == measure.traits.name)
    return "95% interval";
  return measure_label(dataset_, measure) + ", 95% interval";
}

ScoreTable::Field ScoreTable::score_field(const results::Measure& measure,
                                          const results::Placing& placing) const {
  const std::optional<double> score = measure.score(*placing.entry);
  const bool has_spread = &measure == &results::default_measure() && width_ == Width::page &&
                          std::ranges::count(names_, "rmse_std") == 0;
  return {{measure_label(dataset_, measure)},
          {.spans = {{has_spread ? with_spread(score, placing.summary.rmse_std)
                                 : score_text(measure, score),
                      &measure == placings_.measure && placing.leads() ? Span::Kind::strong
                                                                       : Span::Kind::plain}},
           .order = score}};
}

ScoreTable::Field ScoreTable::field(const std::string& name,
                                    const results::Placing& placing) const {
  using Kind = Table::Column::Kind;
  const results::Measure* measure = results::find_measure(name);
  if (name == "score" || measure == placings_.measure)
    return score_field(*placings_.measure, placing);
  const results::Summary& summary = placing.summary;
  const auto figure = [](const std::string& heading, auto text, std::optional<double> value) {
    return Field{{heading}, number_cell(text(value), value)};
  };
  if (name == "errors") return {{"Errors"}, number_cell(count_text(placing.count), placing.score)};
  if (name == "interval")
    return {{interval_heading()},
            number_cell(interval_text(*placings_.measure, placing.interval),
                        placing.interval ? std::optional(placing.interval->high) : std::nullopt)};
  if (name == "gap")
    return {{"Gap"},
            number_cell(gap_figure(placing.gap),
                        placing.score ? std::optional(placing.gap.value_or(0)) : std::nullopt)};
  if (name == "runs_behind")
    return {{"Behind in"},
            number_cell(behind_text(dataset_, placing),
                        static_cast<double>(placing.runs_behind.value_or(0)))};
  if (name == "verdict")
    return {
        {"Verdict", Kind::text},
        cell(to_string(placing.verdict), placing.leads() ? Span::Kind::strong : Span::Kind::plain)};
  if (name == "time")
    return {{"Time"},
            number_cell(step_time(summary.ns_per_sample, results_.plugin_of(*placing.entry)),
                        summary.ns_per_sample)};
  if (name == "tuned_on")
    return {{"Tuning", Kind::text}, cell(tuning_text(dataset_, *placing.entry))};
  if (name == "rmse_std")
    return {{"Deviation"}, number_cell(significant(summary.rmse_std, 2), summary.rmse_std)};
  if (name == "p_holm") return figure("p", p_text, placing.adjusted_p);
  if (name == "mse_db") return figure("MSE (dB)", decibels, summary.mse_db);
  // Every run has an NMSE, though it is taken as a measure only where the suite asks for that.
  if (name == "nmse_db")
    return figure(measure_label(dataset_, results::measure_called(name)), decibels,
                  summary.nmse_db);
  if (measure != nullptr) return score_field(*measure, placing);
  if (name == "erle_db") return figure("ERLE (dB)", decibels, summary.erle_db);
  if (name == "atoms") return figure("Atoms", grouped, summary.atoms);
  if (name == "bytes") return figure("Memory", memory_size, summary.bytes);
  if (name == "multiplications") return figure("Multiplications", grouped, summary.multiplications);
  throw std::logic_error("the ranking has no column " + name);
}

}  // namespace kafbench::reports
