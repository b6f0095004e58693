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

// Saves the model of a stream, at its end and perhaps on the way.
class Saver {
 public:
  // The file is opened at once, so that a folder that cannot be written costs no rows.
  Saver(const StreamOptions& options, RowStream& stream) : options_(options), stream_(stream) {
    if (!options.save.empty()) file_.emplace(options.save);
  }

  void save_if_due() {
    if (!options_.save_every || stream_.rows() < saved_rows_ + *options_.save_every) return;
    if (deploy::LiveModel* model = stream_.model()) save(*model);
  }

  // Without a file, it only checks the last step.
  void save(deploy::LiveModel& model) {
    // A model must not get ahead of its answers, which could not be had again.
    check_output();
    if (!file_ && !options_.save.empty()) file_.emplace(options_.save);
    // The check's own prediction may draw a random number, and must not be part of what is saved.
    if (file_) file_->write(deploy::to_model_file(model.deployment()));
    model.check_last_step();
    if (file_) file_->commit();
    file_.reset();
    saved_rows_ = stream_.rows();
  }

  // Where the file stands, for a stream that has ended without saving it.
  [[nodiscard]] std::string describe_file() const {
    if (saved_rows_ == 0)
      return options_.save.string() + " is left as it was; send these rows again";
    return fmt::format("{} has had the first {} rows; send the rest again", options_.save.string(),
                       saved_rows_);
  }

  // A save that has failed may have written a part.
  void start_afresh() { file_.reset(); }

 private:
  const StreamOptions& options_;
  RowStream& stream_;
  std::optional<base::AtomicFile> file_;
  std::size_t saved_rows_ = 0;
};

void tell_of_saving(const StreamOptions& options, const deploy::Deployment& saved) {
  const std::string wrapping = saved.describe_wrapping();
  print_message(fmt::format(
      "saved {}, which has learned {} samples{}{}{}", options.save.string(), saved.learned,
      wrapping.empty() ? "" : " ", wrapping,
      saved.track && saved.track->is_frozen ? ", and is frozen; --learn has it learn again" : ""));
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

// Returns whether the line was bad, and has been passed over.
bool take_line(const StreamOptions& options, RowStream& stream, std::string_view line,
               std::size_t number) try {
  stream.take(line);
  return false;
} catch (const datasets::HeaderError&) {
  throw;
} catch (const datasets::DataError& error) {
  if (!options.skips_bad_rows) throw;
  print_message(fmt::format("standard input:{}: {}; the row is skipped", number, error.what()));
  stream.pass_over();
  return true;
}

ExitStatus read_rows(const StreamOptions& options, RowStream& stream, Saver& saver) {
  LineReader lines;
  std::size_t skipped = 0;
  try {
    while (const auto line = lines.next()) {
      skipped += take_line(options, stream, *line, lines.number()) ? 1 : 0;
      saver.save_if_due();
    }
    if (skipped > 0)
      print_message(fmt::format("{} of {} rows were bad, and got nan", skipped, stream.rows()));
    return skipped > 0 && skipped == stream.rows() ? bad_input : done;
  } catch (const OutputLost&) {
    throw;
  } catch (const std::system_error& error) {
    print_message(error.what());
    saver.start_afresh();
    return not_saved;
  } catch (const std::runtime_error& error) {
    print_message(fmt::format("standard input:{}: {}", lines.number(), error.what()));
    return dynamic_cast<const Broken*>(&error) != nullptr ? trial_failed : bad_input;
  }
}

ExitStatus serve(const StreamOptions& options, RowStream& stream, Saver& saver) {
  const bool saves = !options.save.empty();
  const ExitStatus status = read_rows(options, stream, saver);
  check_output();
  stream.print_counts();
  if (status == trial_failed && options.save_every) print_message(saver.describe_file());
  // What was learned before a bad row is kept.
  if (status == trial_failed || (status == bad_input && stream.rows() == 0)) return status;
  deploy::LiveModel* model = stream.model();
  if (model == nullptr && !saves) return status;
  if (model == nullptr)
    throw std::invalid_argument("there were no rows, so there is no model to save");
  try {
    saver.save(*model);
    if (saves) tell_of_saving(options, model->deployment());
  } catch (const Broken& error) {
    print_message(
        fmt::format("{} after its last row{}", error.what(), saves ? ", so it was not saved" : ""));
    return trial_failed;
  } catch (const OutputLost&) {
    throw;
  } catch (const std::runtime_error& error) {
    print_message(error.what());
    return not_saved;
  }
  return status;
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
  plugin.rest();
  if (!options.save.empty() && !plugin.offers().state)
    throw std::invalid_argument(plugin.why_unsaved());
  Saver saver(options, *rows);
  try {
    return serve(options, *rows, saver);
  } catch (const OutputLost&) {
    if (!options.save.empty()) print_message("answers were lost, so " + saver.describe_file());
    throw;
  }
}

}  // namespace

ExitStatus stream(const StreamOptions& options) try {
  return answer_and_save(options);
} catch (const OutputLost& error) {
  if (!options.save.empty() || error.code().value() != EPIPE) throw;
  forgive_output();  // whoever reads the predictions has had enough
  return done;
}

}  // namespace kafbench::cli
