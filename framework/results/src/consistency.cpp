#include "consistency.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <results/ranking_columns.hpp>
#include <results/significance.hpp>
#include <results/verdicts.hpp>
#include <stdexcept>

namespace kafbench::results {
namespace {

void require_of(bool condition, std::string_view label, std::string_view fault) {
  if (!condition) throw std::invalid_argument(fmt::format("\"{}\" {}", label, fault));
}

void check_fine_curves(const Dataset& dataset, const Entry& entry) {
  const std::vector<std::size_t>& steps = entry.test_steps;
  require_of(entry.test_curve.size() == steps.size() &&
                 std::ranges::adjacent_find(steps, std::greater_equal()) == steps.end(),
             entry.label, "has a test curve that does not match test_steps");
  require_of(entry.errors.empty() ||
                 (entry.error_width > 0 &&
                  entry.errors.size() == (dataset.protocol.samples - 1) / entry.error_width + 1),
             entry.label, "has errors that do not match error_width");
}

// Each output from the first has its real part, and then perhaps its imaginary part.
bool are_in_order(const std::vector<Lane>& lanes, std::size_t outputs) {
  const auto is_wrong = [](Lane one, Lane next) {
    return next != Lane{one.output + 1, false} &&
           (one.is_imaginary || next != Lane{one.output, true});
  };
  return !lanes.empty() && lanes[0] == Lane() && lanes.back().output < outputs &&
         std::ranges::adjacent_find(lanes, is_wrong) == lanes.end();
}

void check_excerpt(const Dataset& dataset) {
  const Excerpt excerpt = dataset.excerpt.value_or(Excerpt());
  const auto is_inside = [&](std::size_t i) { return i < excerpt.times.size(); };
  const auto is_time = [&](double time) {
    return std::abs(time) < (excerpt.has_dates ? 1e12 : HUGE_VAL);
  };
  require_of(are_in_order(excerpt.lanes, dataset.count_outputs()) &&
                 excerpt.targets.size() == excerpt.times.size() * excerpt.lanes.size() &&
                 std::ranges::all_of(excerpt.times, is_time) &&
                 std::ranges::all_of(excerpt.overview, is_inside) &&
                 std::ranges::all_of(excerpt.close_up, is_inside),
             dataset.label, "has an excerpt whose parts do not match");
  for (const Entry& entry : dataset.entries) {
    require_of((entry.excerpt.empty() || entry.excerpt.size() == excerpt.targets.size()) &&
                   (entry.influence.empty() || entry.influence.size() == entry.view.inputs.size()),
               entry.label, "has an excerpt or an influence of the wrong length");
  }
}

void check_outputs(const Dataset& dataset) {
  require_of(dataset.outputs.size() != 1, dataset.label, "lists one target among its outputs");
  for (const Entry& entry : dataset.entries) {
    require_of(entry.models > 0, entry.label, "has no models");
    for (const char* name : {"output mse", "output nmse"}) {
      const auto found = entry.curves.find(name);
      require_of(found == entry.curves.end() || found->second.size() == dataset.outputs.size(),
                 entry.label, fmt::format("has an {} that does not match the outputs", name));
    }
  }
}

void check_constellation(const Dataset& dataset) {
  const auto [samples, symbols] = dataset.constellation.value_or(Constellation());
  require_of(
      !dataset.constellation ||
          (samples <= dataset.protocol.samples && !symbols.empty() &&
           symbols.size() <= dataset.count_outputs() &&
           std::ranges::all_of(symbols, [](const Curve& own) { return own.size() % 2 == 0; })),
      dataset.label, "has a constellation that does not match its samples and outputs");
  for (const Entry& entry : dataset.entries) {
    require_of(
        entry.constellation.empty() || entry.constellation.size() == 2 * samples * symbols.size(),
        entry.label, "has a constellation of the wrong length");
  }
}

void check_spectra(const Dataset& dataset) {
  require_of(dataset.sound.value_or(Sound()).sample_rate > 0, dataset.label,
             "has a sample rate that cannot be");
  const Spectra spectra = dataset.spectra.value_or(Spectra());
  require_of(
      !dataset.spectra ||
          (spectra.length > 0 && spectra.length % 4 == 0 && spectra.outputs() > 0 &&
           spectra.target.size() % spectra.length == 0 &&
           spectra.outputs() <= dataset.count_outputs() && spectra.sample_rate.value_or(1) > 0),
      dataset.label, "has spectra whose length, outputs or sample rate cannot be");
  for (const Entry& entry : dataset.entries) {
    require_of(entry.spectrum.empty() || entry.spectrum.size() == spectra.target.size(),
               entry.label, "has a spectrum that does not match the target's");
  }
}

void check_measures(const Dataset& dataset) {
  const auto require_known = [&](const std::string& name, const std::vector<std::string>& known) {
    require_of(std::ranges::count(known, name) > 0, dataset.label,
               fmt::format("has the measure \"{}\", which may be from a newer kafbench", name));
  };
  if (dataset.ranking) {
    require_known(dataset.ranking->measure, measure_names());
    require_of(dataset.ranking->samples > 0 && dataset.ranking->samples <= dataset.protocol.samples,
               dataset.label, "is ranked on samples that it does not have");
  }
  if (dataset.tuning) require_known(dataset.tuning->measure, measure_names(true));
  for (const Claim& claim : dataset.claims) require_known(claim.measure, claimable_figures());
}

void check_figures(const Dataset& dataset) {
  for (const std::string& column : dataset.presentation.columns) {
    require_of(std::ranges::count(ranking_columns(), column) > 0, dataset.label,
               fmt::format("has the column \"{}\", which may be from a newer kafbench", column));
  }
  const auto require_colour = [&](const std::string& label, const std::string& colour) {
    require_of(
        colour.empty() || (colour.size() == 6 &&
                           colour.find_first_not_of("0123456789ABCDEF") == std::string::npos),
        label, "has a color that is not of the form 0072B2");
  };
  for (const ReferenceLine& line : dataset.reference_lines) {
    require_of(line.y.size() == std::max<std::size_t>(line.x.size(), 1) &&
                   (line.smoothed.empty() || line.smoothed.size() == line.y.size()) &&
                   std::ranges::all_of(line.x, [](double x) { return std::isfinite(x); }),
               line.label, "has a y that does not match its x");
    require_colour(line.label, line.styling.colour);
  }
  for (const Entry& entry : dataset.entries) {
    require_colour(entry.label, entry.styling.colour);
    require_of(!entry.sweep || entry.sweep->second.empty() || entry.sweep->values.size() == 2,
               entry.label, "has a sweep of two parameters without two values");
  }
}

void check_entry(const Results& results, const Dataset& dataset, const Entry& entry) {
  const std::vector<std::size_t>& edges = dataset.edges_of(entry);
  require_of(edges.size() > 1 && edges.front() == 0 && edges.back() == dataset.protocol.samples &&
                 std::ranges::adjacent_find(edges, std::greater_equal()) == edges.end(),
             entry.label, "has bin_edges that do not rise from 0 to the number of samples");
  const std::size_t bins = edges.size() - 1;
  require_of(entry.execution < results.executions.size() &&
                 results.executions[entry.execution].plugins.contains(entry.plugin),
             entry.label, "names a plugin that is not listed");
  require_of(entry.losses.empty() ||
                 entry.losses.size() ==
                     loss_stretches(dataset.protocol.samples - dataset.protocol.unscored),
             entry.label, "has the wrong number of losses");
  require_of(entry.runs.size() == dataset.protocol.runs, entry.label,
             "has the wrong number of runs");
  require_of(entry.mse_curve.size() == bins &&
                 (entry.atoms_curve.empty() || entry.atoms_curve.size() == bins) &&
                 (entry.peaks.empty() || entry.peaks.size() == bins) &&
                 (entry.msd_curve.empty() || entry.msd_curve.size() == bins),
             entry.label, "has a curve that does not match bin_edges");
  require_of(
      entry.fit.empty() || (dataset.scatter && entry.fit.size() == dataset.scatter->grid.size()),
      entry.label, "has a fit that does not match the grid");
  require_of(
      entry.count_curve.empty() || entry.count_curve.size() == dataset.dictionary_sizes.size(),
      entry.label, "has counts that do not match dictionary_sizes");
  require_of(!entry.heat_map ||
                 entry.heat_map->cells.size() == entry.heat_map->side * entry.heat_map->side,
             entry.label, "has a heat map that is not square");
  if (entry.search) {
    require_of(dataset.tuning.has_value(), entry.label,
               "has a search, but its dataset has no tuning");
    for (const Draw& draw : entry.search->draws) {
      require_of(draw.values.size() == entry.search->axes.size(), entry.label,
                 "has a draw that does not match its axes");
    }
  }
  for (const Run& run : entry.runs) {
    require_of(run.spreads.size() == entry.runs[0].spreads.size() &&
                   run.spreads.size() <= dataset.checkpoints_of(entry).size(),
               entry.label, "has spreads that do not match checkpoints");
    require_of(run.outcome.status != Status::ok || run.outcome.mse >= 0 ||
                   (entry.call && std::isnan(run.outcome.mse) && run.outcome.figures.find("msd")),
               entry.label, "has a run that is ok but has no score");
  }
}

}  // namespace

void check_consistency(const Results& results) {
  require_of(!results.datasets.empty(), results.title, "has no datasets");
  for (const Dataset& dataset : results.datasets) {
    require_of(
        dataset.protocol.unscored < dataset.protocol.samples &&
            (dataset.protocol.kind != ProtocolKind::five_by_two || dataset.protocol.runs % 10 == 0),
        dataset.label, "has a protocol that cannot have been run");
    require_of(dataset.bin_edges.size() > 1 && dataset.protocol.runs > 0 &&
                   !dataset.entries.empty() && !dataset.view.inputs.empty(),
               dataset.label, "has no bins, runs, inputs or algorithms");
    require_of(
        !dataset.scatter || dataset.scatter->inputs.size() == dataset.scatter->targets.size(),
        dataset.label, "has a scatter whose inputs and targets differ in number");
    require_of(!dataset.sweep || std::isfinite(dataset.sweep->value + dataset.sweep->second_value),
               dataset.label, "has a sweep without a value");
    check_measures(dataset);
    check_excerpt(dataset);
    check_outputs(dataset);
    check_constellation(dataset);
    check_spectra(dataset);
    check_figures(dataset);
    for (const Entry& entry : dataset.entries) {
      check_entry(results, dataset, entry);
      check_fine_curves(dataset, entry);
    }
  }
}

}  // namespace kafbench::results
