#include "document.hpp"

#include <algorithm>
#include <array>
#include <reports/findings.hpp>
#include <reports/introduction.hpp>

#include "content/subject.hpp"

namespace kafbench::reports {
namespace {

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

Section dataset_section(const Subject& subject, std::vector<Span> introduction) {
  const std::size_t number = &subject.dataset - subject.results.datasets.data() + 1;
  Section section{"dataset-" + std::to_string(number),
                  subject.dataset.label,
                  {{.paragraphs = std::move(introduction)}}};
  for (const auto make :
       {ranking_block, measures_block, prediction_block, influence_block, test_block,
        parameter_sweep_block, learning_block, weight_block, peak_block, convergence_block,
        calibration_block, cost_block, dictionary_block, fit_block, decorrelation_block}) {
    if (Block block = make(subject); !block.heading.empty())
      section.blocks.push_back(std::move(block));
  }
  std::ranges::move(tuning_blocks(subject), std::back_inserter(section.blocks));
  section.blocks.push_back(parameter_block(subject));
  return section;
}

// The first of these that a section has tells the most.
std::string telling_plot(const Section& section) {
  for (const char* id :
       {"critical-difference", "ber", "sweep", "test-curve", "weights", "predictions", "errors"}) {
    for (const Block& block : section.blocks) {
      if (std::ranges::count(block.plots, id, &Plot::id) > 0) return id;
    }
  }
  return "";
}

// All the charts of every point would bury the sweep itself, so a point keeps its tables and one.
void keep_telling_plot(Section& section) {
  const std::string id = telling_plot(section);
  for (Block& block : section.blocks) {
    std::erase_if(block.plots, [&](const Plot& plot) { return plot.id != id; });
    block.panels.clear();
  }
  std::erase_if(section.blocks, [](const Block& block) {
    return block.paragraphs.empty() && block.tables.empty() && block.plots.empty();
  });
}

void add_experiment(const results::Results& results, const results::Experiment& experiment,
                    bool is_named, Document& document) {
  std::vector<Subject> subjects;
  for (const results::Dataset* dataset : experiment.datasets)
    subjects.emplace_back(results, *dataset, document.series);
  auto& finding = document.findings.emplace_back();
  if (is_named) finding.push_back({experiment.label + ".", Span::Kind::strong});
  const Introductions introductions = introduce(experiment);
  const auto spans = [](const std::vector<Remark>& remarks) {
    constexpr std::array kinds{Span::Kind::muted, Span::Kind::equation, Span::Kind::plain,
                               Span::Kind::problem, Span::Kind::aside};
    std::vector<Span> made;
    for (const Remark& remark : remarks)
      made.push_back({remark.text, kinds.at(static_cast<std::size_t>(remark.kind))});
    return made;
  };
  if (!experiment.parameter) {
    finding.push_back({describe_outcome(results, subjects[0].dataset, subjects[0].placings)});
    document.sections.push_back(dataset_section(subjects[0], spans(introductions.shared)));
    return;
  }
  finding.push_back({describe_sweep(experiment)});
  const auto earlier = std::ranges::count_if(
      document.sections, [](const Section& section) { return section.id.starts_with("sweep-"); });
  Section sweep{"sweep-" + std::to_string(earlier + 1), experiment.label, sweep_blocks(subjects)};
  sweep.blocks.insert(sweep.blocks.begin(), {.paragraphs = spans(introductions.shared)});
  document.sections.push_back(std::move(sweep));
  for (std::size_t i = 0; i < subjects.size(); ++i) {
    std::vector<Span> own = spans(introductions.own[i]);
    own.push_back({describe_outcome(results, subjects[i].dataset, subjects[i].placings)});
    keep_telling_plot(document.sections.emplace_back(dataset_section(subjects[i], std::move(own))));
  }
}

}  // namespace

std::string Cell::text() const {
  std::string joined;
  for (const Span& span : spans) joined += (joined.empty() ? "" : " ") + span.text;
  return joined;
}

Cell cell(std::string text, Span::Kind kind) { return {.spans = {{std::move(text), kind}}}; }

Cell number_cell(std::string text, std::optional<double> order) {
  return {.spans = {{std::move(text)}}, .order = order};
}

Document make_document(const results::Results& results) {
  Document document{.title = results.title, .description = paragraphs(results.description)};
  for (const results::Execution& execution : results.executions)
    document.date = std::max(document.date, execution.created.substr(0, 10));
  for (const results::Dataset& dataset : results.datasets) {
    for (const results::Entry& entry : dataset.entries) {
      if (std::ranges::count(document.series, entry.series()) == 0)
        document.series.push_back(entry.series());
    }
  }

  const auto add_section = [&](Section section) {
    if (!section.blocks.empty()) document.sections.push_back(std::move(section));
  };
  add_section(claims_section(results));
  const std::size_t first_section = document.sections.size();
  const std::string overall = describe_overall(results);
  if (!overall.empty()) {
    document.findings.push_back({{"Overall.", Span::Kind::strong}, {overall}});
    add_section(overall_section(results, document.series));
  }
  const std::vector<results::Experiment> experiments = results::experiments(results);
  for (const results::Experiment& experiment : experiments)
    add_experiment(results, experiment, experiments.size() > 1, document);
  const Section& first = document.sections[first_section];
  document.headline = {first.id, telling_plot(first),
                       experiments.size() > 1 && overall.empty() ? first.title : ""};
  if (overall.empty()) add_section(overall_section(results, document.series));
  add_record(results, document);
  return document;
}

}  // namespace kafbench::reports
