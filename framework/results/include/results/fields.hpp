// The layout of results.json. Each function lists one type's fields, for reading and writing alike.
// A field that is added after a release must be a std::optional or be marked as Later, so that
// older files still open.
#pragma once

#include <results/results.hpp>

namespace kafbench::results {

using base::Later;

// The figures that were there before measures had names keep their places beside the others.
void fields(auto& field, Figures& figures) {
  std::map<std::string, double> others(figures.all().begin(), figures.all().end());
  for (const char* name : {"mae", "ber", "echo_power", "msd"}) {
    std::optional<double> figure = figures.find(name);
    field(name, figure);
    if (figure) figures.set(name, *figure);
    others.erase(name);
  }
  field("figures", Later{others});
  for (const auto& [name, figure] : others) figures.set(name, figure);
}

void fields(auto& field, Calibration& calibration) {
  field("coverage", calibration.coverage);
  field("log_density", calibration.log_density);
}

void fields(auto& field, Outcome& outcome) {
  field("status", outcome.status);
  field("cause", outcome.cause);
  field("stopped_at", outcome.stopped_at);
  field("scored", outcome.scored);
  field("mse", outcome.mse);
  field("target_variance", outcome.target_variance);
  field("atoms", outcome.atoms);
  field("multiplications", outcome.multiplications);
  field("ns_per_sample", outcome.ns_per_sample);
  field("instruction_set", outcome.instruction_set);
  field("bytes", outcome.bytes);
  field("calibration", outcome.calibration);
  fields(field, outcome.figures);
}

void fields(auto& field, Run& run) {
  field("seed", run.seed);
  field("scale", run.scale);
  field("parameters", run.parameters);
  field("statistics", run.statistics);
  field("search_rmse", run.search_rmse);
  field("objective", run.objective);
  field("spreads", run.spreads);
  fields(field, run.outcome);
}

void fields(auto& field, Published& published) {
  field("label", published.label);
  field("source", published.source);
  field("rmse", published.rmse);
  field("std", published.rmse_std);
  field("mse_db", published.mse_db);
}

// They stand among the fields of what they style.
void styling_fields(auto& field, Styling& styling) {
  field("color", Later{styling.colour});
  field("dash", styling.dash);
  field("latex_label", Later{styling.latex_label});
}

void fields(auto& field, ReferenceLine& line) {
  field("label", line.label);
  field("values", line.values);
  field("source", line.source);
  field("setting", line.setting);
  field("x", line.x);
  field("y", line.y);
  field("smoothed", line.smoothed);
  field("curve", line.curve);
  styling_fields(field, line.styling);
}

void fields(auto& field, View& view) {
  field("inputs", view.inputs);
  field("embedding", view.embedding);
  field("difference", view.difference);
  field("standardize", view.standardize);
  field("center_target", view.center_target);
  field("target_difference", Later{view.target_difference});
  field("input_weights", Later{view.input_weights});
  field("center_is_median", Later{view.center_is_median});
  field("skips_outliers", Later{view.skips_outliers});
  field("per_series", Later{view.per_series});
}

void fields(auto& field, SearchedParameter& axis) {
  field("name", axis.name);
  field("spacing", axis.spacing);
  field("range", axis.range);
}

void fields(auto& field, Draw& draw) {
  field("values", draw.values);
  field("rmse", draw.rmse);
  field("fine", draw.fine);
  field("chosen", draw.chosen);
  field("score", draw.score);
}

void fields(auto& field, Search& search) {
  field("axes", search.axes);
  field("draws", search.draws);
  field("dropped", Later{search.dropped});
}

void fields(auto& field, PackedCurve& curve) {
  field("least", curve.least);
  field("greatest", curve.greatest);
  field("width", curve.width);
  field("letters", curve.letters);
}

void fields(auto& field, HeatMap& map) {
  field("atoms", map.atoms);
  field("side", map.side);
  field("cells", map.cells);
}

void fields(auto& field, Peak& peak) {
  field("square", peak.square);
  field("sample", peak.sample);
}

void fields(auto& field, SweepPoint& point) {
  field("algorithm", point.algorithm);
  field("parameter", point.parameter);
  field("second", Later{point.second});
  field("values", Later{point.values});
}

void fields(auto& field, Call& call) {
  field("text", call.text);
  field("sets", call.sets);
  field("handed", call.handed);
  field("peeking", call.peeking);
}

void fields(auto& field, Task& task) {
  field("known", Later{task.known});
  field("delay", Later{task.delay});
  field("first_lead", Later{task.first_lead});
  field("given", Later{task.given});
  field("low", task.low);
  field("high", task.high);
  field("interval", task.interval);
}

void fields(auto& field, Unfed& unfed) { field("score", unfed.score); }

void fields(auto& field, Entry& entry) {
  field("label", entry.label);
  field("plugin", entry.plugin);
  fields(field, entry.view);
  field("given", entry.given);
  field("published", entry.published);
  field("runs", entry.runs);
  field("mse_curve", entry.mse_curve);
  field("atoms_curve", entry.atoms_curve);
  field("fit", entry.fit);
  field("count_curve", entry.count_curve);
  field("search", entry.search);
  field("heat_map", entry.heat_map);
  field("peaks", Later{entry.peaks});
  field("losses", Later{entry.losses});
  field("sweep", entry.sweep);
  field("follows_target", Later{entry.follows_target});
  field("estimated", Later{entry.estimated});
  field("execution", Later{entry.execution});
  field("bin_edges", Later{entry.bin_edges});
  field("checkpoints", Later{entry.checkpoints});
  field("errors", Later{entry.errors});
  field("error_width", Later{entry.error_width});
  field("test_curve", Later{entry.test_curve});
  field("test_steps", Later{entry.test_steps});
  field("msd_curve", Later{entry.msd_curve});
  field("excerpt", Later{entry.excerpt});
  field("influence", Later{entry.influence});
  field("is_newcomer", Later{entry.is_newcomer});
  field("curves", Later{entry.curves});
  field("call", entry.call);
  styling_fields(field, entry.styling);
  field("uncertainties", Later{entry.uncertainties});
  field("packed", Later{entry.packed});
  field("models", Later{entry.models});
  field("is_by_parts", Later{entry.is_by_parts});
  field("takes_complex", Later{entry.takes_complex});
  field("length", Later{entry.length});
  field("constellation", Later{entry.constellation});
  field("spectrum", Later{entry.spectrum});
  field("unfed", entry.unfed);
}

void fields(auto& field, Scatter& scatter) {
  field("inputs", scatter.inputs);
  field("targets", scatter.targets);
  field("grid", scatter.grid);
}

void fields(auto& field, Lane& lane) {
  field("output", lane.output);
  field("is_imaginary", lane.is_imaginary);
}

void fields(auto& field, Excerpt& excerpt) {
  field("has_dates", excerpt.has_dates);
  field("times", excerpt.times);
  field("targets", excerpt.targets);
  field("overview", excerpt.overview);
  field("close_up", excerpt.close_up);
  field("breaks", Later{excerpt.breaks});
  field("lanes", Later{excerpt.lanes});
}

void fields(auto& field, Constellation& constellation) {
  field("samples", constellation.samples);
  field("symbols", constellation.symbols);
}

void fields(auto& field, Spectra& spectra) {
  field("length", spectra.length);
  field("segments", spectra.segments);
  field("is_real", spectra.is_real);
  field("sample_rate", spectra.sample_rate);
  field("target", spectra.target);
}

void fields(auto& field, ResolvedProtocol& protocol) {
  field("kind", protocol.kind);
  field("runs", protocol.runs);
  field("samples", protocol.samples);
  field("unscored", protocol.unscored);
}

void fields(auto& field, ResolvedTuning& tuning) {
  field("method", tuning.method);
  field("draws", tuning.draws);
  field("on_test", tuning.on_test);
  field("known", tuning.known);
  field("validation", tuning.validation);
  field("against_truth", Later{tuning.against_truth});
  field("measure", Later{tuning.measure});
  field("pilot_runs", Later{tuning.pilot_runs});
}

void fields(auto& field, Comparison& comparison) {
  field("subject", comparison.subject);
  field("value", comparison.value);
  field("other", comparison.other);
  field("other_value", comparison.other_value);
  field("margin", comparison.margin);
  field("holds", comparison.holds);
  field("range", Later{comparison.range});
}

void fields(auto& field, Claim& claim) {
  field("text", claim.text);
  field("source", claim.source);
  field("measure", claim.measure);
  field("samples", claim.samples);
  field("has_rivals", claim.has_rivals);
  field("needed", claim.needed);
  field("comparisons", claim.comparisons);
  field("holds", claim.holds);
  field("on_test_curve", Later{claim.on_test_curve});
}

void fields(auto& field, DatasetSweep& sweep) {
  field("experiment", sweep.experiment);
  field("parameter", sweep.parameter);
  field("value", sweep.value);
  field("second", Later{sweep.second});
  field("second_value", Later{sweep.second_value});
}

void fields(auto& field, Presentation& presentation) {
  field("is_normalised", presentation.is_normalised);
  field("in_decibels", presentation.in_decibels);
  field("smoothing", presentation.smoothing);
  field("shows_erle", presentation.shows_erle);
  field("shows_bands", Later{presentation.shows_bands});
  field("columns", Later{presentation.columns});
  field("shows_spectrum", presentation.shows_spectrum);
  field("shows_constellation", presentation.shows_constellation);
  field("sample_rate", presentation.sample_rate);
}

void fields(auto& field, Sound& sound) {
  field("sample_rate", sound.sample_rate);
  field("first_row", sound.first_row);
}

void fields(auto& field, Step& step) {
  field("length", step.length);
  field("in_months", step.in_months);
}

void fields(auto& field, Ranking& ranking) {
  field("measure", ranking.measure);
  field("is_named", ranking.is_named);
  field("samples", ranking.samples);
}

void fields(auto& field, Dataset& dataset) {
  field("label", dataset.label);
  field("description", dataset.description);
  field("credit", dataset.credit);
  field("origin", dataset.origin.keys);
  field("sha256", dataset.checksum);
  field("target", dataset.target);
  fields(field, dataset.view);
  field("horizon", dataset.horizon);
  field("zero_padded", dataset.zero_padded);
  field("incomplete", dataset.incomplete);
  field("protocol", dataset.protocol);
  field("tuning", dataset.tuning);
  field("data_seeds", dataset.data_seeds);
  field("notes", dataset.notes);
  field("bin_edges", dataset.bin_edges);
  field("changes", dataset.changes);
  field("checkpoints", dataset.checkpoints);
  field("dictionary_sizes", dataset.dictionary_sizes);
  field("scatter", dataset.scatter);
  field("references", dataset.references);
  field("algorithms", dataset.entries);
  field("claims", dataset.claims);
  field("fingerprint", Later{dataset.fingerprint});
  field("threshold_db", dataset.threshold_db);
  field("columns", Later{dataset.columns});
  field("truth", Later{dataset.truth});
  field("test_columns", Later{dataset.test_columns});
  field("held", Later{dataset.held});
  field("weights", Later{dataset.weights});
  field("equations", Later{dataset.equations});
  field("constants", Later{dataset.constants});
  field("is_drawn", Later{dataset.is_drawn});
  field("presentation", Later{dataset.presentation});
  field("sweep", dataset.sweep);
  field("time", Later{dataset.time});
  field("group", Later{dataset.group});
  field("giveaways", Later{dataset.giveaways});
  field("excerpt", dataset.excerpt);
  field("category", Later{dataset.category});
  field("target_code", dataset.target_code);
  field("ranking", dataset.ranking);
  field("warnings", Later{dataset.warnings});
  field("series", Later{dataset.series});
  field("sample_names", Later{dataset.sample_names});
  field("sound", dataset.sound);
  field("reference_lines", Later{dataset.reference_lines});
  field("outputs", Later{dataset.outputs});
  field("is_complex", Later{dataset.is_complex});
  field("step", dataset.step);
  field("constellation", dataset.constellation);
  field("spectra", dataset.spectra);
  field("task", Later{dataset.task});
}

void fields(auto& field, Plugin& plugin) {
  field("version", plugin.version);
  field("summary", plugin.summary);
  field("citation", plugin.citation);
  field("formula", plugin.formula);
  field("sha256", plugin.checksum);
  field("is_baseline", plugin.is_baseline);
  field("language", Later{plugin.language});
  field("runtime", Later{plugin.runtime});
  field("files", Later{plugin.files});
  field("complex_formula", Later{plugin.complex_formula});
}

void fields(auto& field, Machine& machine) {
  field("processor", machine.processor);
  field("system", machine.system);
  field("jobs", machine.jobs);
  field("backend", Later{machine.backend});
  field("cached", Later{machine.cached});
}

void fields(auto& field, Bundle::File& file) {
  field("place", file.place);
  field("path", file.path);
  field("sha256", file.checksum);
}

void fields(auto& field, Bundle& bundle) {
  field("files", bundle.files);
  field("moves", bundle.moves);
  field("data", bundle.data);
  field("is_published", bundle.is_published);
}

void fields(auto& field, Execution& execution) {
  field("kafbench_version", execution.kafbench_version);
  field("created", execution.created);
  field("machine", execution.machine);
  field("suite_name", execution.suite_name);
  field("suite_text", execution.suite_text);
  field("seed", execution.seed);
  field("plugins", execution.plugins);
  field("with", Later{execution.added});
  field("suite_version", Later{execution.suite_version});
  field("omissions", Later{execution.omissions});
  field("measure", Later{execution.measure});
  field("is_abridged", Later{execution.is_abridged});
  field("code", execution.bundle);
}

}  // namespace kafbench::results
