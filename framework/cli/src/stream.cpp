#include <fmt/format.h>

#include <algorithm>
#include <base/atomic_file.hpp>
#include <datasets/files.hpp>
#include <deploy/model_file.hpp>
#include <deploy/model_lock.hpp>
#include <settings/assignments.hpp>

#include "line_reader.hpp"
#include "plugins.hpp"
#include "row_stream.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

using deploy::Broken;

// The same command may be run again with --load, but it cannot change the model that it loads.
void check_agrees(const StreamOptions& options, const deploy::Deployment& loaded) {
  const host::GivenValues given =
      settings::read_assignments(options.assignments, *loaded.plugin, "--set");
  const auto require = [&](bool agrees, const std::string& name, const auto& saved) {
    if (agrees) return;
    throw std::invalid_argument(
        fmt::format("cannot load {}: its {} is {}, and the command line gives another",
                    options.load.string(), name, saved));
  };
  const deploy::Signature& own = loaded.signature;
  require(options.dimension.value_or(own.dimension) == own.dimension, "dimension", own.dimension);
  require(options.outputs.value_or(own.outputs) == own.outputs, "number of outputs", own.outputs);
  require(!options.is_complex || own.is_complex(), "kind of value", "real");
  require(options.scale.value_or(loaded.scale) == loaded.scale, "scale", loaded.scale);
  require(options.seed.value_or(loaded.seed) == loaded.seed, "seed", loaded.seed);
  for (std::size_t i = 0; i < given.size(); ++i) {
    const host::Parameter& parameter = loaded.plugin->parameters()[i];
    require(!given[i] || given[i] == loaded.values[i], parameter.name,
            parameter.format(loaded.values[i]));
  }
}

std::unique_ptr<RowStream> open_stream(const StreamOptions& options, const host::Plugin& plugin,
                                       std::string_view loaded) {
  if (options.load.empty()) return input_stream(options, plugin, std::nullopt);
  deploy::Deployment deployment = deploy::from_model_file(loaded, plugin, options.load);
  check_agrees(options, deployment);
  return deployment.track ? record_stream(options, std::move(deployment))
                          : input_stream(options, plugin, std::move(deployment));
}

void commit(base::AtomicFile& file, const StreamOptions& options, const deploy::Deployment& saved) {
  file.commit();
  const std::string wrapping = saved.describe_wrapping();
  print_message(fmt::format("saved {}, which has learned {} samples{}{}", options.save.string(),
                            saved.learned, wrapping.empty() ? "" : " ", wrapping));
  if (saved.plugin->language() == host::Language::python)
    print_message(
        "it holds a pickle, which runs code when it is loaded; load only files that you trust");
}

std::vector<host::Mention> mentions_for(const StreamOptions& options, const std::string& name,
                                        std::string_view loaded) {
  if (host::language_of(name) == host::Language::native) return {};
  std::vector<host::Mention> mentions = settings::mentions_in(options.assignments, "--set");
  std::ranges::move(settings::mentions_in(deploy::assignments_in_model_file(loaded),
                                          "cannot load " + options.load.string() + ": it sets"),
                    std::back_inserter(mentions));
  return mentions;
}

ExitStatus read_rows(RowStream& stream) {
  LineReader lines;
  try {
    while (const auto line = lines.next()) stream.take(*line);
    return done;
  } catch (const OutputLost&) {
    throw;
  } catch (const std::system_error& error) {
    print_message(error.what());
    return not_saved;
  } catch (const std::runtime_error& error) {
    print_message(fmt::format("standard input:{}: {}", lines.number(), error.what()));
    return dynamic_cast<const Broken*>(&error) != nullptr ? trial_failed : bad_input;
  }
}

ExitStatus answer_and_save(const StreamOptions& options) {
  std::optional<deploy::ModelLock> lock;
  if (!options.save.empty()) lock.emplace(options.save);
  const std::string loaded = options.load.empty() ? "" : datasets::read_bytes(options.load);
  if (options.plugin.empty() && options.load.empty())
    throw std::invalid_argument("name a PLUGIN, or a saved model with --load");
  const std::string name =
      options.plugin.empty() ? deploy::plugin_in_model_file(loaded, options.load) : options.plugin;
  if (options.plugin.empty() && host::language_of(name) != host::Language::native)
    print_message("running the code in " + name);
  const auto opened = open_named(name, options.plugins, mentions_for(options, name, loaded));
  const host::Plugin& plugin = *opened;
  if (!options.instruction_set.empty()) plugin.pin_instruction_set(options.instruction_set);
  const std::unique_ptr<RowStream> rows = open_stream(options, plugin, loaded);
  RowStream& stream = *rows;
  plugin.rest();
  std::optional<base::AtomicFile> file;
  if (!options.save.empty()) {
    if (!plugin.offers().state) throw std::invalid_argument(plugin.why_unsaved());
    file.emplace(options.save);
  }

  const ExitStatus status = read_rows(stream);
  check_output();
  stream.print_counts();
  // What was learned before a bad row is kept.
  if (status == trial_failed || (status == bad_input && !stream.has_rows())) return status;
  deploy::LiveModel* model = stream.model();
  if (model == nullptr && !file) return status;
  if (model == nullptr)
    throw std::invalid_argument("there were no rows, so there is no model to save");
  try {
    // The check's own prediction may draw a random number, and must not be part of what is saved.
    if (file) file->write(deploy::to_model_file(model->deployment()));
    model->check_last_step();
    if (file) commit(*file, options, model->deployment());
  } catch (const Broken& error) {
    print_message(
        fmt::format("{} after its last row{}", error.what(), file ? ", so it was not saved" : ""));
    return trial_failed;
  } catch (const std::runtime_error& error) {
    print_message(error.what());
    return not_saved;
  }
  return status;
}

}  // namespace

ExitStatus stream(const StreamOptions& options) try {
  return answer_and_save(options);
} catch (const OutputLost& error) {
  if (!options.save.empty()) {
    print_message(fmt::format("answers were lost, so {} is left as it was; send these rows again",
                              options.save.string()));
    throw;
  }
  if (error.code().value() != EPIPE) throw;
  forgive_output();  // whoever reads the predictions has had enough
  return done;
}

}  // namespace kafbench::cli
