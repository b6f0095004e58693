#include "document.hpp"

#include <algorithm>
#include <reports/findings.hpp>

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

Block introduction(const results::Dataset& dataset) {
  Block block;
  const auto add = [&](const std::string& text, Span::Kind kind) {
    if (!text.empty()) block.paragraphs.push_back({text, kind});
  };
  add(dataset.description, Span::Kind::muted);
  add(describe_task(dataset, dataset.view) + " " + describe_protocol(dataset), Span::Kind::plain);
  add(describe_tuning(dataset),
      dataset.is_tuned_on_test() ? Span::Kind::problem : Span::Kind::plain);
  for (const std::string& note : dataset.notes) add(note, Span::Kind::aside);
  return block;
}

Section dataset_section(const Subject& subject, std::size_t number) {
  Section section{
      "dataset-" + std::to_string(number), subject.dataset.label, {introduction(subject.dataset)}};
  for (const auto make : {ranking_block, learning_block, convergence_block, calibration_block,
                          cost_block, dictionary_block, fit_block, decorrelation_block}) {
    if (Block block = make(subject); !block.heading.empty())
      section.blocks.push_back(std::move(block));
  }
  std::ranges::move(tuning_blocks(subject), std::back_inserter(section.blocks));
  section.blocks.push_back(parameter_block(subject));
  return section;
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
  const std::string overall = describe_overall(results);
  if (!overall.empty()) {
    document.findings.push_back({{"Overall.", Span::Kind::strong}, {overall}});
    add_section(overall_section(results, document.series));
  }
  std::size_t number = 0;
  for (const results::Dataset& dataset : results.datasets) {
    const Subject subject(results, dataset, document.series);
    auto& finding = document.findings.emplace_back();
    if (results.datasets.size() > 1) finding.push_back({dataset.label + ".", Span::Kind::strong});
    finding.push_back({describe_outcome(results, dataset, subject.placings)});
    document.sections.push_back(dataset_section(subject, ++number));
  }
  if (overall.empty()) add_section(overall_section(results, document.series));
  add_record(results, document);
  return document;
}

}  // namespace kafbench::reports
