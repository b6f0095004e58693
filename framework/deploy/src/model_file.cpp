#include <fmt/format.h>

#include <algorithm>
#include <base/checksum.hpp>
#include <charconv>
#include <datasets/limits.hpp>
#include <deploy/model_file.hpp>
#include <fstream>
#include <host/baseline.hpp>
#include <settings/assignments.hpp>
#include <sstream>

#include "track_file.hpp"

namespace kafbench::deploy {
namespace {

constexpr std::string_view magic = "kafbench model";
// A model is written in the lowest version that can hold it, so that earlier releases may read it:
// 3 with a pipeline, 2 with an opening or a source, and else 1.
constexpr int format_version = 3;

constexpr std::array<std::string_view, 3> role_names{"learner", "baseline", "follower"};

std::string checksum_line(std::string_view body) {
  return fmt::format("\nsha256 {}\n", base::sha256(body));
}

// Takes lines of the form "key value" off the front of a file.
class Header {
 public:
  Header(std::string_view bytes, const std::string& origin) : rest_(bytes), origin_(origin) {}

  [[nodiscard]] bool next_is(std::string_view key) const {
    return rest_.starts_with(fmt::format("{} ", key));
  }

  std::string_view text(std::string_view key) {
    const std::size_t end = rest_.find('\n');
    if (!next_is(key) || end == std::string_view::npos)
      fail(fmt::format("it is damaged: it has no \"{}\" line", key));
    const std::string_view value = rest_.substr(0, end).substr(key.size() + 1);
    rest_.remove_prefix(end + 1);
    return value;
  }

  template <class Number>
  Number number(std::string_view key) {
    const std::string_view digits = text(key);
    Number value{};
    if (std::from_chars(digits.begin(), digits.end(), value).ec != std::errc())
      fail(fmt::format("it is damaged: \"{}\" has no number", key));
    return value;
  }

  // So many bytes, and the line end after them.
  std::string_view bytes(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(std::min(taken.size() + 1, rest_.size()));
    return taken;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw std::runtime_error(fmt::format("cannot load {}: {}", origin_, cause));
  }

  int version = 0;

 private:
  std::string_view rest_;
  const std::string& origin_;
};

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

// With the model that its pipeline asks for.
Deployment with_pipeline(Header& header, host::Blueprint blueprint, std::size_t dimension,
                         double scale, std::string_view state) try {
  const PipelineParts parts =
      header.version < 3 ? read_parts_of_format_2(header) : read_parts(header);
  Track track(parts.track);
  if (track.feed.layout().dimension() != dimension)
    throw std::invalid_argument("it is for another dimension");
  blueprint.role = parts.role;
  Deployment deployment(std::move(blueprint), {dimension, track.schedule.timing().delay}, scale);
  deployment.model->load(parts.state ? *parts.state : state);
  deployment.track = std::move(track);
  return deployment;
} catch (const std::invalid_argument& error) {
  header.fail(fmt::format("its pipeline cannot be read: {}", error.what()));
}

Deployment without_pipeline(host::Blueprint blueprint, std::size_t dimension, double scale,
                            std::string_view state) {
  Deployment deployment(std::move(blueprint), {dimension}, scale);
  deployment.model->load(state);
  return deployment;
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

std::string opening_lines(const Opening& opening, const Deployment& deployment) {
  std::string lines =
      fmt::format("\nopening {}\nhas_scale {:d}", opening.length, opening.has_scale);
  for (const std::size_t i : opening.parameters)
    lines += "\nfollows " + deployment.plugin->parameters()[i].name;
  for (std::size_t n = 0; n < opening.targets.size(); ++n) {
    const auto input = std::span(opening.inputs)
                           .subspan(n * deployment.shape.dimension, deployment.shape.dimension);
    lines += fmt::format("\nsample {} {}", fmt::join(input, " "), opening.targets[n]);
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
    for (std::size_t i = 0; i <= deployment.shape.dimension; ++i) {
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
  const bool has_pipeline = deployment.track.has_value();
  const host::Source& source = plugin.source();
  const bool has_source = source.language != host::Language::native;
  const int plain_version = deployment.opening || has_source ? 2 : 1;
  std::string body =
      fmt::format("{} {}\nplugin {}\n", magic, has_pipeline ? 3 : plain_version, plugin.id());
  if (has_source) body += fmt::format("source {}\n", full_name(source));
  body += fmt::format("dimension {}\nseed {}\nscale {}\nlearned {}\n", deployment.shape.dimension,
                      deployment.seed, deployment.scale, deployment.learned);
  for (std::size_t i = 0; i < deployment.values.size(); ++i) {
    const host::Parameter& parameter = plugin.parameters()[i];
    if (parameter.is_unset(deployment.values[i])) continue;
    body += fmt::format("set {}={}\n", parameter.name, parameter.format(deployment.values[i]));
  }
  const std::string state = deployment.model->save();
  body += fmt::format("state {}\n", state.size()) + state;
  // It comes after the state, where a reader that does not know it passes it by.
  if (deployment.largest_target)
    body += fmt::format("\nlargest_target {}", *deployment.largest_target);
  if (deployment.track) {
    body += sized_part("pipeline", write_track(deployment.track->state())) +
            fmt::format("\nrole {}", role_names.at(static_cast<std::size_t>(deployment.role)));
  }
  if (deployment.opening) body += opening_lines(*deployment.opening, deployment);
  if (!has_pipeline)
    body +=
        size_lines("input", deployment.input_size) + size_lines("target", deployment.target_size);
  return body + checksum_line(body);
}

Deployment from_model_file(std::string_view bytes, const host::Plugin& plugin,
                           const std::string& origin) {
  Header header = opened_header(bytes, origin);
  if (const auto id = header.text("plugin"); id != plugin.id())
    header.fail(fmt::format("it is a model of {}, not of {}", id, plugin.id()));
  if (header.next_is("source")) header.text("source");
  if (!plugin.offers().state) header.fail(plugin.why_unsaved());

  const auto dimension = header.number<std::size_t>("dimension");
  if (dimension == 0 || dimension > datasets::limits::row_bytes)
    header.fail("it is damaged: no row could have its dimension");
  const auto seed = header.number<std::uint64_t>("seed");
  const auto scale = header.number<double>("scale");
  const auto learned = header.number<std::uint64_t>("learned");
  std::vector<std::string> assignments;
  while (header.next_is("set")) assignments.emplace_back(header.text("set"));
  const std::string_view state = header.bytes(header.number<std::size_t>("state"));
  std::optional<double> largest_target;
  if (header.next_is("largest_target")) largest_target = header.number<double>("largest_target");
  // A parameter that the plugin has gained since takes its default.
  const host::Blueprint blueprint{
      &plugin,
      host::resolve(
          plugin.parameters(),
          settings::read_assignments(assignments, plugin, "cannot load " + origin + ": it sets"),
          dimension, scale),
      seed};
  try {
    Deployment deployment = header.next_is("pipeline")
                                ? with_pipeline(header, blueprint, dimension, scale, state)
                                : without_pipeline(blueprint, dimension, scale, state);
    deployment.learned = learned;
    deployment.largest_target = largest_target;
    if (header.next_is("opening")) deployment.opening = read_opening(header, deployment);
    if (header.next_is("input_size")) {
      deployment.input_size = read_size(header, "input");
      deployment.target_size = read_size(header, "target");
    } else if (largest_target > 0) {
      deployment.target_size = {largest_target.value_or(0), learned};
    }
    return deployment;
  } catch (const host::ModelError& error) {
    header.fail(error.what());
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
