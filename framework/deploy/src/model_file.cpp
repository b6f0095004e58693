#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <base/checksum.hpp>
#include <charconv>
#include <datasets/limits.hpp>
#include <deploy/live_model.hpp>
#include <deploy/model_file.hpp>
#include <fstream>
#include <host/baseline.hpp>
#include <schedule/shape.hpp>
#include <settings/assignments.hpp>
#include <sstream>

#include "header.hpp"
#include "track_file.hpp"

namespace kafbench::deploy {
namespace {

constexpr std::string_view magic = "kafbench model";
// A model is written in the lowest version that can hold it, so that earlier releases may read it:
// 5 with a task such as a delay, 4 with complex values or several targets, 3 with a pipeline, 2
// with an opening or a source, and else 1.
constexpr int format_version = 5;

constexpr std::array<std::string_view, 3> role_names{"learner", "baseline", "follower"};

std::string checksum_line(std::string_view body) {
  return fmt::format("\nsha256 {}\n", base::sha256(body));
}

// Up to its plugin's id.
Header opened_header(std::string_view bytes, const std::string& origin) {
  Header header(bytes, origin);
  if (!header.next_is(magic)) header.fail("it is not a kafbench model, or its start is damaged");
  header.version = header.number<int>(magic);
  if (header.version > format_version) {
    header.fail(
        fmt::format("it has format version {}, and this kafbench reads up to {}; upgrade kafbench",
                    header.version, format_version));
  }
  const std::string_view body = bytes.substr(0, bytes.rfind("\nsha256 "));
  if (bytes.substr(body.size()) != checksum_line(body))
    header.fail("it is damaged or cut short: its checksum does not match");
  return header;
}

std::string sized_part(std::string_view key, const std::string& bytes) {
  return fmt::format("\n{} {}\n", key, bytes.size()) + bytes;
}

// What follows the state of a model with a pipeline.
struct PipelineParts {
  Track::State track;
  host::Role role = host::Role::learner;
  std::optional<std::string> state;  // if the model's own is not the one above
};

PipelineParts read_parts(Header& header) {
  PipelineParts parts{read_track(header.bytes(header.number<std::size_t>("pipeline")))};
  const auto* role = std::ranges::find(role_names, header.text("role"));
  if (role == role_names.end()) header.fail("it is damaged: its role is unknown");
  parts.role = static_cast<host::Role>(role - role_names.begin());
  return parts;
}

// There a baseline that was told of every row had its models after the pipeline.
PipelineParts read_parts_of_format_2(Header& header) {
  const std::string_view pipeline = header.bytes(header.number<std::size_t>("pipeline"));
  if (header.number<std::size_t>("steps_ahead") == 0) return {read_track_of_format_2(pipeline, {})};
  std::vector<std::size_t> next_rows;
  std::string state;
  while (header.next_is("next_row")) {
    next_rows.push_back(header.number<std::size_t>("next_row"));
    state +=
        host::baseline_part(next_rows.back(), header.bytes(header.number<std::size_t>("state")));
  }
  return {read_track_of_format_2(pipeline, next_rows), host::Role::follower, state};
}

// What a model is given, and how its plugin takes that.
struct Task {
  Signature signature;
  bool is_whole = false;  // see Signature::form
  std::size_t models = 1;
};

std::string task_lines(const Deployment& deployment, int version) {
  const Signature& signature = deployment.signature;
  std::string lines = fmt::format("dimension {}\n", signature.dimension);
  if (version < 4) return lines;
  const auto kind = [](bool is_complex) { return is_complex ? "complex" : "real"; };
  return lines + fmt::format("outputs {}\ninputs {}\ntargets {}\narithmetic {}\nmodels {}\n",
                             signature.outputs, kind(signature.has_complex_inputs),
                             kind(signature.has_complex_targets), kind(deployment.shape.is_complex),
                             deployment.models());
}

Task read_task(Header& header) {
  Task task{{header.number<std::size_t>("dimension")}};
  Signature& signature = task.signature;
  if (signature.dimension == 0 || signature.dimension > datasets::limits::row_bytes)
    header.fail("it is damaged: no row could have its dimension");
  if (header.version < 4) return task;
  signature.outputs = header.number<std::size_t>("outputs");
  signature.has_complex_inputs = header.choice("inputs", "complex", "real");
  signature.has_complex_targets = header.choice("targets", "complex", "real");
  task.is_whole = header.choice("arithmetic", "complex", "real");
  task.models = header.number<std::size_t>("models");
  if (signature.outputs == 0 || signature.outputs > Signature::most_outputs ||
      (task.is_whole && !(signature.has_complex_inputs && signature.has_complex_targets)))
    header.fail("it is damaged: no model could have its outputs");
  return task;
}

// What comes before the pipeline, if there is one.
struct Recipe {
  const host::Plugin& plugin;
  Task task;
  host::GivenValues given;
  std::uint64_t seed;
  double scale;
  std::string_view state;
};

// Its plugin may have been rebuilt since, to take more or less by itself.
void check_plugin_fits(const Header& header, const Recipe& recipe, const host::Form& form) {
  const host::Plugin& plugin = recipe.plugin;
  if (form.is_complex && !plugin.takes_complex())
    header.fail(
        fmt::format("its model is complex, and this {} takes no complex values", plugin.id()));
  const std::size_t models = plugin.models_for(form);
  if (models != recipe.task.models) {
    header.fail(fmt::format("its outputs are shared among {} models, and this {} would use {}",
                            recipe.task.models, plugin.id(), models));
  }
}

host::Blueprint blueprint_for(const Header& header, const Recipe& recipe, const host::Form& form,
                              host::Role role) {
  check_plugin_fits(header, recipe, form);
  const host::Plugin& plugin = recipe.plugin;
  // A parameter that the plugin has gained since takes its default.
  host::Values values =
      host::resolve(plugin.parameters(), recipe.given, form.length(), recipe.scale);
  // Only a rehearsal shows whether the objects of several outputs must be kept apart.
  if (recipe.task.models > 1 && plugin.language() != host::Language::native) {
    const std::string refusal = plugin.rehearse(values, form);
    plugin.rest();
    if (!refusal.empty()) header.fail(refusal);
  }
  return {&plugin, std::move(values), recipe.seed, role};
}

// With the model that its pipeline asks for.
Deployment with_pipeline(Header& header, const Recipe& recipe) try {
  const PipelineParts parts =
      header.version < 3 ? read_parts_of_format_2(header) : read_parts(header);
  Track track(parts.track);
  const pipeline::Layout& layout = track.feed.layout();
  if (signature_of(layout) != recipe.task.signature || layout.is_complex != recipe.task.is_whole)
    throw std::invalid_argument("it is for another dimension, or for other targets");
  if (layout.is_complex && parts.role != host::Role::learner)
    throw std::invalid_argument("a baseline takes no complex values");
  Deployment deployment(blueprint_for(header, recipe, schedule::shape_of(layout), parts.role),
                        layout, recipe.scale);
  deployment.model->load(parts.state ? *parts.state : recipe.state);
  deployment.track = std::move(track);
  return deployment;
} catch (const std::invalid_argument& error) {
  header.fail(fmt::format("its pipeline cannot be read: {}", error.what()));
}

Deployment without_pipeline(const Header& header, const Recipe& recipe) {
  const Task& task = recipe.task;
  const host::Form form = task.signature.form(task.is_whole);
  Deployment deployment(blueprint_for(header, recipe, form, host::Role::learner), task.signature,
                        task.is_whole, recipe.scale);
  deployment.model->load(recipe.state);
  return deployment;
}

void add_lead(Deployment& first, Deployment lead) {
  if (!first.track || !lead.track || !lead.longer_leads.empty() ||
      lead.signature != first.signature ||
      lead.track->feed.blank_row().size() != first.track->feed.blank_row().size() ||
      lead.track->feed.columns() != first.track->feed.columns())
    throw std::invalid_argument("its leads do not fit together");
  first.longer_leads.push_back(std::make_shared<LiveModel>(std::move(lead)));
}

int version_for(const Deployment& deployment) {
  const std::optional<Track>& track = deployment.track;
  if (!deployment.longer_leads.empty() ||
      (track && !has_usual_task(track->feed.layout(), track->is_frozen)))
    return 5;
  if (!deployment.signature.is_plain()) return 4;
  if (deployment.track) return 3;
  return deployment.opening || deployment.plugin->language() != host::Language::native ? 2 : 1;
}

std::string full_name(const host::Source& source) {
  if (source.file().empty()) return source.name;
  return source.file().string() + (source.member().empty() ? "" : ":" + source.member());
}

std::string size_lines(std::string_view name, const pipeline::Magnitude& size) {
  return fmt::format("\n{0}_size {1}\n{0}s_seen {2}\n{0}s_absurd {3}\n{0}s_calm {4}", name,
                     size.largest, size.seen, size.absurd, size.calm);
}

pipeline::Magnitude read_size(Header& header, const std::string& name) {
  return {header.number<double>(name + "_size"), header.number<std::size_t>(name + "s_seen"),
          header.number<std::size_t>(name + "s_absurd"),
          header.number<std::size_t>(name + "s_calm")};
}

// An older model has only its largest target to go by.
void read_sizes(Header& header, Deployment& deployment) {
  const bool has_sizes = header.next_is("input_size");
  if (has_sizes) deployment.input_size = read_size(header, "input");
  for (TargetState& target : deployment.targets) {
    if (has_sizes) {
      target.size = read_size(header, "target");
    } else if (target.largest > 0) {
      target.size = {target.largest.value_or(0), deployment.learned};
    }
  }
}

std::string opening_lines(const Opening& opening, const Deployment& deployment) {
  std::string lines =
      fmt::format("\nopening {}\nhas_scale {:d}", opening.length, opening.has_scale);
  for (const std::size_t i : opening.parameters)
    lines += "\nfollows " + deployment.plugin->parameters()[i].name;
  const host::Form& form = deployment.shape;
  for (std::size_t n = 0; n < opening.targets.size() / form.outputs; ++n) {
    const auto input = std::span(opening.inputs).subspan(n * form.dimension, form.dimension);
    const auto targets = std::span(opening.targets).subspan(n * form.outputs, form.outputs);
    lines += fmt::format("\nsample {} {}", fmt::join(input, " "), fmt::join(targets, " "));
  }
  return lines;
}

Opening read_opening(Header& header, const Deployment& deployment) {
  Opening opening{.length = header.number<std::size_t>("opening"),
                  .has_scale = header.number<int>("has_scale") != 0};
  const host::Parameters& parameters = deployment.plugin->parameters();
  while (header.next_is("follows")) {
    const auto found =
        std::ranges::find(parameters, header.text("follows"), &host::Parameter::name);
    if (found == parameters.end()) header.fail("it has a parameter that its plugin lacks");
    opening.parameters.push_back(found - parameters.begin());
  }
  while (header.next_is("sample")) {
    std::string_view rest = header.text("sample");
    for (std::size_t i = 0; i < deployment.shape.dimension + deployment.shape.outputs; ++i) {
      double& number =
          (i < deployment.shape.dimension ? opening.inputs : opening.targets).emplace_back();
      const auto [end, fault] = std::from_chars(rest.begin(), rest.end(), number);
      if (fault != std::errc()) header.fail("it is damaged: a sample lacks a number");
      rest.remove_prefix(std::min<std::size_t>(end - rest.begin() + 1, rest.size()));
    }
  }
  return opening;
}

}  // namespace

std::string to_model_file(const Deployment& deployment) {
  const host::Plugin& plugin = *deployment.plugin;
  std::string body = fmt::format("{} {}\nplugin {}\n", magic, version_for(deployment), plugin.id());
  if (plugin.language() != host::Language::native)
    body += fmt::format("source {}\n", full_name(plugin.source()));
  body += task_lines(deployment, version_for(deployment)) +
          fmt::format("seed {}\nscale {}\nlearned {}\n", deployment.seed, deployment.scale,
                      deployment.learned);
  for (std::size_t i = 0; i < deployment.values.size(); ++i) {
    const host::Parameter& parameter = plugin.parameters()[i];
    // A release that knew no complex values would refuse a parameter that only they use.
    if (parameter.is_unset(deployment.values[i]) || !parameter.suits(deployment.shape.is_complex))
      continue;
    body += fmt::format("set {}={}\n", parameter.name, parameter.format(deployment.values[i]));
  }
  const std::string state = deployment.model->save();
  body += fmt::format("state {}\n", state.size()) + state;
  // It comes after the state, where a reader that does not know it passes it by.
  for (const TargetState& target : deployment.targets) {
    if (target.largest) body += fmt::format("\nlargest_target {}", *target.largest);
  }
  if (deployment.track) {
    body += sized_part("pipeline", write_track(deployment.track->state())) +
            fmt::format("\nrole {}", role_names.at(static_cast<std::size_t>(deployment.role)));
  }
  if (deployment.opening) body += opening_lines(*deployment.opening, deployment);
  if (!deployment.track) {
    body += size_lines("input", deployment.input_size);
    for (const TargetState& target : deployment.targets) body += size_lines("target", target.size);
  }
  if (deployment.intervals)
    body += sized_part("intervals", write_intervals(deployment.intervals->state()));
  for (const auto& lead : deployment.longer_leads)
    body += sized_part("lead", to_model_file(lead->deployment()));
  return body + checksum_line(body);
}

Deployment from_model_file(std::string_view bytes, const host::Plugin& plugin,
                           const std::string& origin) {
  Header header = opened_header(bytes, origin);
  if (const auto id = header.text("plugin"); id != plugin.id())
    header.fail(fmt::format("it is a model of {}, not of {}", id, plugin.id()));
  if (header.next_is("source")) header.text("source");
  if (!plugin.offers().state) header.fail(plugin.why_unsaved());

  const Task task = read_task(header);
  const auto seed = header.number<std::uint64_t>("seed");
  const auto scale = header.number<double>("scale");
  const auto learned = header.number<std::uint64_t>("learned");
  std::vector<std::string> assignments;
  while (header.next_is("set")) assignments.emplace_back(header.text("set"));
  const std::string_view state = header.bytes(header.number<std::size_t>("state"));
  std::vector<std::optional<double>> largest(task.signature.outputs);
  for (std::optional<double>& one : largest) {
    if (header.version >= 4 || header.next_is("largest_target"))
      one = header.number<double>("largest_target");
  }
  const Recipe recipe{
      plugin,
      task,
      settings::read_assignments(assignments, plugin, "cannot load " + origin + ": it sets"),
      seed,
      scale,
      state};
  try {
    Deployment deployment = header.next_is("pipeline") ? with_pipeline(header, recipe)
                                                       : without_pipeline(header, recipe);
    deployment.learned = learned;
    for (std::size_t k = 0; k < largest.size(); ++k) deployment.targets[k].largest = largest[k];
    if (header.next_is("opening")) deployment.opening = read_opening(header, deployment);
    read_sizes(header, deployment);
    if (header.next_is("intervals"))
      deployment.start_intervals(
          read_intervals(header.bytes(header.number<std::size_t>("intervals"))));
    while (header.next_is("lead")) {
      const std::string_view lead = header.bytes(header.number<std::size_t>("lead"));
      add_lead(deployment, from_model_file(lead, plugin, origin));
    }
    return deployment;
  } catch (const host::ModelError& error) {
    header.fail(error.what());
  } catch (const std::invalid_argument& error) {
    header.fail(fmt::format("it is damaged: {}", error.what()));
  }
}

std::string plugin_in_model_file(std::string_view bytes, const std::string& origin) {
  Header header = opened_header(bytes, origin);
  const std::string_view id = header.text("plugin");
  std::string_view source = header.next_is("source") ? header.text("source") : id;
  if (source.ends_with(':')) source.remove_suffix(1);  // as 0.2 wrote a file without a member
  // If its code has moved, it may have come along with the model.
  const auto is_there = [](std::string_view name) {
    std::error_code ignored;
    return std::filesystem::exists(name.substr(0, name.rfind(':')), ignored);
  };
  return std::string(source.starts_with('/') && !is_there(source) && is_there(id) ? id : source);
}

std::vector<std::string> assignments_in_model_file(std::string_view bytes) {
  std::vector<std::string> assignments;
  std::istringstream lines{std::string(bytes.substr(0, bytes.find("\nstate ")))};
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("set ")) assignments.push_back(line.substr(4));
  }
  return assignments;
}

void check_may_replace(const std::filesystem::path& path) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) return;
  std::string start(magic.size(), 0);
  std::ifstream file(path, std::ios::binary);
  if (file.read(start.data(), std::ssize(start)).gcount() == 0 || start == magic) return;
  throw std::invalid_argument(
      path.string() +
      " is not a kafbench model, so it will not be replaced; save elsewhere, or remove it");
}

}  // namespace kafbench::deploy
