#include <fmt/format.h>

#include <algorithm>
#include <base/checksum.hpp>
#include <charconv>
#include <fstream>
#include <run/model_file.hpp>
#include <sstream>
#include <suite/assignments.hpp>

namespace kafbench::run {
namespace {

constexpr std::string_view magic = "kafbench model";
// A model without a pipeline or an opening is still written as 1, which earlier releases read.
constexpr int format_version = 2;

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

 private:
  std::string_view rest_;
  const std::string& origin_;
};

// Up to its plugin's id.
Header opened_header(std::string_view bytes, const std::string& origin) {
  Header header(bytes, origin);
  if (!header.next_is(magic)) header.fail("it is not a kafbench model, or its start is damaged");
  if (const int version = header.number<int>(magic); version > format_version) {
    header.fail(
        fmt::format("it has format version {}, and this kafbench reads up to {}; upgrade kafbench",
                    version, format_version));
  }
  const std::string_view body = bytes.substr(0, bytes.rfind("\nsha256 "));
  if (bytes.substr(body.size()) != checksum_line(body))
    header.fail("it is damaged or cut short: its checksum does not match");
  return header;
}

std::string sized_part(std::string_view key, const std::string& bytes) {
  return fmt::format("\n{} {}\n", key, bytes.size()) + bytes;
}

std::string pipeline_parts(Deployment& deployment) {
  std::string parts = sized_part("pipeline", deployment.pipeline) +
                      fmt::format("\nsteps_ahead {}", deployment.steps_ahead);
  for (const auto& [next_row, model] : deployment.followers)
    parts += fmt::format("\nnext_row {}", next_row) + sized_part("state", model->save());
  return parts;
}

void read_pipeline_parts(Header& header, Deployment& deployment) {
  deployment.pipeline = header.bytes(header.number<std::size_t>("pipeline"));
  deployment.steps_ahead = header.number<std::size_t>("steps_ahead");
  while (header.next_is("next_row")) {
    const auto next_row = header.number<std::size_t>("next_row");
    deployment.followers.push_back(
        {next_row, deployment.new_follower(header.bytes(header.number<std::size_t>("state")))});
  }
}

std::string opening_lines(const Opening& opening, const Deployment& deployment) {
  std::string lines =
      fmt::format("\nopening {}\nhas_scale {:d}", opening.length, opening.has_scale);
  for (const std::size_t i : opening.parameters)
    lines += "\nfollows " + deployment.plugin->parameters()[i].name;
  for (std::size_t n = 0; n < opening.targets.size(); ++n) {
    const auto input =
        std::span(opening.inputs).subspan(n * deployment.dimension, deployment.dimension);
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
    for (std::size_t i = 0; i <= deployment.dimension; ++i) {
      double& number = (i < deployment.dimension ? opening.inputs : opening.targets).emplace_back();
      const auto [end, fault] = std::from_chars(rest.begin(), rest.end(), number);
      if (fault != std::errc()) header.fail("it is damaged: a sample lacks a number");
      rest.remove_prefix(std::min<std::size_t>(end - rest.begin() + 1, rest.size()));
    }
  }
  return opening;
}

}  // namespace

std::unique_ptr<host::Model> Deployment::new_follower(std::string_view state) {
  std::unique_ptr<host::Model> made = plugin->create(values, dimension, seed);
  if (!state.empty()) made->load(state);
  counts_rows = made->start_clock(steps_ahead);
  return made;
}

std::string to_model_file(Deployment& deployment) {
  const host::Plugin& plugin = *deployment.plugin;
  const bool has_pipeline = !deployment.pipeline.empty();
  std::string body = fmt::format("{} {}\nplugin {}\n", magic,
                                 has_pipeline || deployment.opening ? 2 : 1, plugin.id());
  if (const host::Source& source = plugin.source();
      has_pipeline && source.language != host::Language::native)
    body += fmt::format("source {}\n", source.file().empty()
                                           ? source.name
                                           : source.file().string() + ":" + source.member());
  body += fmt::format("dimension {}\nseed {}\nscale {}\nlearned {}\n", deployment.dimension,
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
  if (has_pipeline) body += pipeline_parts(deployment);
  if (deployment.opening) body += opening_lines(*deployment.opening, deployment);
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
  const auto seed = header.number<std::uint64_t>("seed");
  const auto scale = header.number<double>("scale");
  const auto learned = header.number<std::uint64_t>("learned");
  std::vector<std::string> assignments;
  while (header.next_is("set")) assignments.emplace_back(header.text("set"));
  const std::string_view state = header.bytes(header.number<std::size_t>("state"));
  std::optional<double> largest_target;
  if (header.next_is("largest_target")) largest_target = header.number<double>("largest_target");
  // A parameter that the plugin has gained since takes its default.
  const host::Values values = host::resolve(
      plugin.parameters(),
      suite::read_assignments(assignments, plugin, "cannot load " + origin + ": it sets"),
      dimension, scale);
  try {
    Deployment deployment{&plugin,
                          values,
                          dimension,
                          seed,
                          scale,
                          learned,
                          plugin.create(values, dimension, seed),
                          largest_target};
    deployment.model->load(state);
    if (header.next_is("pipeline")) read_pipeline_parts(header, deployment);
    if (header.next_is("opening")) deployment.opening = read_opening(header, deployment);
    return deployment;
  } catch (const host::ModelError& error) {
    header.fail(error.what());
  }
}

std::string plugin_in_model_file(std::string_view bytes, const std::string& origin) {
  Header header = opened_header(bytes, origin);
  const std::string_view id = header.text("plugin");
  return std::string(header.next_is("source") ? header.text("source") : id);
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

}  // namespace kafbench::run
