#include "document.hpp"

#include <algorithm>
#include <array>
#include <reports/findings.hpp>
#include <reports/introduction.hpp>
#include <reports/league_findings.hpp>

#include "content/subject.hpp"

#include "content/lines.hpp"

namespace kafbench::reports {
namespace {

Block with_time(const Subject& subject, Block block) {
  for (Plot& plot : block.plots) {
    if (const auto& sound = subject.dataset.sound) put_in_seconds(*sound, plot);
  }
  return block;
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

Section start_section(const Subject& subject, std::vector<Span> paragraphs) {
  const std::size_t number = &subject.dataset - subject.results.datasets.data() + 1;
  return {"dataset-" + std::to_string(number),
          subject.dataset.label,
          {{.paragraphs = std::move(paragraphs)}}};
}

Section dataset_section(const Subject& subject, std::vector<Span> introduction) {
  Section section = start_section(subject, std::move(introduction));
  for (const auto make : {ranking_block,
                          output_block,
                          series_block,
                          measures_block,
                          constellation_block,
                          spectrum_block,
                          lead_block,
                          prediction_block,
                          interval_block,
                          influence_block,
                          test_block,
                          parameter_grid_block,
                          parameter_sweep_block,
                          learning_block,
                          erle_block,
                          weight_block,
                          peak_block,
                          convergence_block,
                          calibration_block,
                          cost_block,
                          dictionary_block,
                          fit_block,
                          decorrelation_block}) {
    Block block = with_time(subject, make(subject));
    if (std::ranges::any_of(block.plots, &Plot::is_over_samples) || make == fit_block ||
        make == spectrum_block)
      block.featured = readable_lines(subject);
    if (!block.heading.empty()) section.blocks.push_back(std::move(block));
  }
  std::ranges::move(tuning_blocks(subject), std::back_inserter(section.blocks));
  section.blocks.push_back(parameter_block(subject));
  return section;
}

// The first of these that a section has tells the most, unless its measure has one of its own.
std::string telling_plot(const Section& section) {
  for (const Block& block : section.blocks) {
    const auto own = std::ranges::find(block.plots, true, &Plot::shows_measure);
    if (own != block.plots.end()) return own->id;
  }
  for (const char* id : {"critical-difference", "heat-map", "ber", "ser", "sweep", "test-curve",
                         "weights", "predictions", "errors"}) {
    for (const Block& block : section.blocks) {
      if (std::ranges::count(block.plots, id, &Plot::id) > 0) return id;
    }
  }
  return "";
}

// All the charts of every point would bury the sweep itself, so a point keeps its tables and one,
// and any that has a theory on it. It also keeps its constellations, and spectra that were asked
// for.
void keep_telling_plot(const results::Presentation& shown, Section& section) {
  const std::string id = telling_plot(section);
  for (Block& block : section.blocks) {
    std::erase_if(block.plots, [&](const Plot& plot) {
      return !plot.goes_with(id) && !(plot.id.starts_with("spectrum") && shown.shows_spectrum) &&
             std::ranges::count(plot.traces, Trace::Style::reference, &Trace::style) == 0;
    });
    std::erase_if(block.panels, [](const Panel& panel) { return !panel.is_constellation(); });
  }
  std::erase_if(section.blocks, [](const Block& block) {
    return block.paragraphs.empty() && block.tables.empty() && block.plots.empty() &&
           block.panels.empty();
  });
}

// Among many problems, each has its outcome and its curves. Its main tables are folded away.
Section brief_section(const Subject& subject, std::vector<Span> introduction,
                      std::vector<Series> featured) {
  Section section = start_section(
      subject, {{describe_outcome(subject.results, subject.dataset, subject.placings)}});
  for (std::size_t i = 0; i < std::min<std::size_t>(subject.placings.rows.size(), 3); ++i)
    featured.push_back(subject.series_of(*subject.placings.rows[i].entry));
  Block curves = test_block(subject);
  if (curves.plots.empty()) curves = with_time(subject, learning_block(subject));
  curves.plots.resize(std::min<std::size_t>(curves.plots.size(), 1));
  section.blocks.push_back({.plots = std::move(curves.plots), .featured = std::move(featured)});
  const results::Presentation& shown = subject.dataset.presentation;
  if (shown.shows_constellation) section.blocks.push_back(constellation_block(subject));
  if (shown.shows_spectrum) {
    section.blocks.push_back(spectrum_block(subject));
    section.blocks.back().featured = section.blocks[1].featured;
  }
  section.blocks.push_back({.heading = "The problem, and notes",
                            .paragraphs = std::move(introduction),
                            .is_folded = true});
  for (const auto make : {ranking_block, output_block, cost_block, parameter_block}) {
    Block block = make(subject);
    if (make == output_block && block.tables.empty()) continue;
    section.blocks.push_back(
        {.heading = block.heading, .tables = std::move(block.tables), .is_folded = true});
  }
  return section;
}

std::vector<Span> spans(const std::vector<Remark>& remarks) {
  constexpr std::array kinds{Span::Kind::muted, Span::Kind::equation, Span::Kind::plain,
                             Span::Kind::problem, Span::Kind::aside};
  std::vector<Span> made;
  for (const Remark& remark : remarks)
    made.push_back({remark.text, kinds.at(static_cast<std::size_t>(remark.kind))});
  return made;
}

std::vector<Subject> subjects_of(const results::Results& results,
                                 const results::Experiment& experiment, const Document& document) {
  std::vector<Subject> subjects;
  for (const results::Dataset* dataset : experiment.datasets)
    subjects.emplace_back(results, *dataset, document.legend);
  return subjects;
}

void add_sweep_section(const results::Experiment& experiment, const std::vector<Subject>& subjects,
                       std::vector<Span> paragraphs, Document& document) {
  const auto earlier = std::ranges::count_if(
      document.sections, [](const Section& section) { return section.id.starts_with("sweep-"); });
  Section sweep{"sweep-" + std::to_string(earlier + 1), experiment.label,
                subjects[0].dataset.sweep.value_or(results::DatasetSweep()).second.empty()
                    ? sweep_blocks(subjects)
                    : dataset_grid_blocks(subjects)};
  sweep.blocks.insert(sweep.blocks.begin(), {.paragraphs = std::move(paragraphs)});
  document.sections.push_back(std::move(sweep));
}

void add_experiment(const results::Results& results, const results::Experiment& experiment,
                    bool is_named, Document& document) {
  const std::vector<Subject> subjects = subjects_of(results, experiment, document);
  auto& finding = document.findings.emplace_back();
  if (is_named) finding.push_back({experiment.label + ".", Span::Kind::strong});
  const Introductions introductions = introduce(results, experiment);
  if (!experiment.parameter) {
    const Outcome outcome = tell_outcome(results, subjects[0].dataset, subjects[0].placings);
    finding.push_back({outcome.lead});
    if (!outcome.details.empty()) document.findings.push_back({{outcome.details}});
    document.sections.push_back(dataset_section(subjects[0], spans(introductions.shared)));
    return;
  }
  finding.push_back({describe_sweep(experiment)});
  add_sweep_section(experiment, subjects, spans(introductions.shared), document);
  for (std::size_t i = 0; i < subjects.size(); ++i) {
    std::vector<Span> own = spans(introductions.own[i]);
    own.push_back({describe_outcome(results, subjects[i].dataset, subjects[i].placings)});
    keep_telling_plot(subjects[i].dataset.presentation,
                      document.sections.emplace_back(dataset_section(subjects[i], std::move(own))));
  }
}

void add_section(Section section, Document& document) {
  if (!section.blocks.empty()) document.sections.push_back(std::move(section));
}

void add_each_experiment(const results::Results& results, Document& document) {
  const std::size_t first_section = document.sections.size();
  const std::string overall = describe_overall(results);
  if (!overall.empty()) {
    document.findings.push_back({{"Overall.", Span::Kind::strong}, {overall}});
    add_section(overall_section(results, document.legend), document);
  }
  const std::vector<results::Experiment> experiments = results::experiments(results);
  for (const results::Experiment& experiment : experiments)
    add_experiment(results, experiment, experiments.size() > 1, document);
  const Section& first = document.sections[first_section];
  document.headline = {first.id, telling_plot(first),
                       experiments.size() > 1 && overall.empty() ? first.title : ""};
  if (overall.empty()) add_section(overall_section(results, document.legend), document);
}

void add_league(const results::Results& results, const results::League& league,
                Document& document) {
  document.is_large = true;
  for (const results::League::Member& member : league.members) {
    if (member.entry->is_newcomer)
      document.findings.push_back(
          {{"The newcomer.", Span::Kind::strong}, {describe_standing(league, member)}});
  }
  document.findings.push_back(
      {{"Overall.", Span::Kind::strong}, {describe_overall(results)}, {describe_groups(league)}});
  for (std::string& caution : league_cautions(results, league))
    document.findings.back().push_back({std::move(caution), Span::Kind::problem});

  Section overall = overall_section(results, document.legend);
  overall.blocks[0].heading = "The rank test, and each score";
  overall.blocks[0].is_folded = true;
  const std::vector<Block> own = league_blocks(league, document.legend);
  overall.blocks.insert(overall.blocks.begin(), own.begin(), own.end());
  document.headline = {
      .section = overall.id, .plot = own[0].plots[0].id, .table = own[0].tables[0].id};
  document.sections.push_back(std::move(overall));

  const std::vector<Series> featured = featured_series(league, document.legend);
  for (const results::Experiment& problem : league.problems) {
    const Introductions introductions = introduce(results, problem);
    const std::vector<Subject> subjects = subjects_of(results, problem, document);
    if (problem.parameter) {
      add_sweep_section(problem, subjects, {{describe_sweep(problem)}}, document);
      for (Block& block : document.sections.back().blocks) block.featured = featured;
    }
    for (std::size_t i = 0; i < subjects.size(); ++i) {
      std::vector<Remark> remarks = introductions.shared;
      remarks.insert(remarks.end(), introductions.own[i].begin(), introductions.own[i].end());
      document.sections.push_back(brief_section(subjects[i], spans(remarks), featured));
    }
  }
}

// Those that the first chart shows: of a league its newcomers and its best, and else any winner
// whose predictions are drawn.
std::vector<std::string> leaders_of(const results::Results& results,
                                    const std::optional<results::League>& league) {
  std::vector<std::string> labels;
  if (league) {
    for (const results::Entry* entry : leading_entries(*league)) labels.push_back(entry->series());
  } else if (const results::Dataset& first = results.datasets[0];
             first.excerpt && first.entries.size() > palette.size()) {
    labels.push_back(results::ranking(first)[0].entry->series());
  }
  return labels;
}

}  // namespace

Document make_document(const results::Results& results) {
  const std::optional<results::League> league = results::make_league(results);
  Document document{.legend = Legend(results, leaders_of(results, league)),
                    .title = results.title,
                    .description = paragraphs(results.description)};
  for (const results::Execution& execution : results.executions)
    document.date = std::max(document.date, execution.created.substr(0, 10));
  add_section(claims_section(results), document);
  league ? add_league(results, *league, document) : add_each_experiment(results, document);
  for (const results::Execution& execution : results.executions) {
    for (const std::string& omission : execution.omissions)
      document.findings.push_back({{"Not all ran.", Span::Kind::strong}, {omission}});
  }
  add_record(results, document);
  for (Section& section : document.sections) {
    for (Block& block : section.blocks) std::ranges::for_each(block.tables, &Table::align_notation);
  }
  return document;
}

}  // namespace kafbench::reports
