#include <fmt/format.h>

#include <algorithm>
#include <base/atomic_file.hpp>
#include <cmath>
#include <datasets/files.hpp>
#include <datasets/row_parser.hpp>
#include <run/model_file.hpp>
#include <suite/assignments.hpp>
#include <trial/divergence.hpp>

#include "line_reader.hpp"
#include "plugins.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

// The model can no longer be trusted, so it must not replace a saved one.
struct Broken : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Stream {
 public:
  Stream(const StreamOptions& options, const host::Plugin& plugin, std::string_view loaded)
      : options_(options),
        plugin_(plugin),
        given_(suite::read_assignments(options.assignments, plugin, "--set")) {
    if (!options.load.empty()) {
      check_agrees(
          deployment_.emplace(kafbench::run::from_model_file(loaded, plugin, options.load)));
      return;
    }
    check_scale_is_known();
    if (options.dimension) start(*options.dimension);
  }

  void take(std::span<const double> row) {
    if (!deployment_ && row.size() < 2) {
      throw datasets::DataError(
          "a row has inputs, then the target; if the first has no target, give --dimension");
    }
    kafbench::run::Deployment& deployed = deployment_ ? *deployment_ : start(row.size() - 1);
    const std::size_t dimension = deployed.dimension;
    if (row.size() != dimension && row.size() != dimension + 1) {
      throw datasets::DataError(fmt::format(
          "this row has {} fields, but {} has dimension {}, so it takes that many inputs and "
          "perhaps a target",
          row.size(), options_.load.empty() ? "the model" : options_.load.string(), dimension));
    }
    const bool has_target = row.size() > dimension && !std::isnan(row.back());
    fmt::print("{}\n",
               answer(deployed, row.first(dimension), has_target ? row.last(1) : row.last(0)));
    ++rows_;
  }

  // The last step may have ruined the model, which no prediction has shown yet.
  void check_last_step() {
    is_over_ = true;
    if (deployment_ && !last_learned_.empty()) answer(*deployment_, last_learned_, {});
  }

  [[nodiscard]] bool has_rows() const { return rows_ > 0; }

  void print_counts() const {
    if (incomplete_ > 0)
      print_message(
          fmt::format("{} of {} rows had a missing input; they got nan, and were not learned",
                      incomplete_, rows_));
    if (rows_ > 0 && learned_ == 0 && deployment_) {
      print_message(fmt::format("no row had a target after its {} inputs, so nothing was learned",
                                deployment_->dimension));
    }
  }

  void write(base::AtomicFile& file) {
    if (!deployment_)
      throw std::invalid_argument("there were no rows, so there is no model to save");
    file.write(kafbench::run::to_model_file(*deployment_));
  }

  void commit(base::AtomicFile& file) const {
    file.commit();
    print_message(fmt::format("saved {}, which has learned {} samples", options_.save.string(),
                              deployment_ ? deployment_->learned : 0));
    if (plugin_.language() == host::Language::python)
      print_message(
          "it holds a pickle, which runs code when it is loaded; load only files that you trust");
  }

 private:
  double answer(kafbench::run::Deployment& deployed, std::span<const double> input,
                std::span<const double> target) {
    double prediction = std::nan("");
    if (!plugin_.accepts_missing() &&
        std::ranges::any_of(input, [](double x) { return std::isnan(x); })) {
      ++incomplete_;
      return prediction;
    }
    try {
      target.empty() ? deployed.model->predict(input, {&prediction, 1})
                     : deployed.model->process(input, target, {&prediction, 1});
    } catch (const host::ModelError& error) {
      throw Broken(fmt::format("{} failed: {}", plugin_.id(), error.what()));
    }
    if (!target.empty()) last_learned_.assign(input.begin(), input.end());
    judge(deployed, prediction, target);
    deployed.learned += target.size();
    learned_ += target.size();
    return prediction;
  }

  void judge(kafbench::run::Deployment& deployed, double prediction,
             std::span<const double> target) {
    using Guard = trial::DivergenceGuard;
    Guard guard(deployed.largest_target.value_or(0));
    if (!target.empty()) guard.see(target[0]);
    // An old model does not say how large its targets were, so its first answers stand in for them.
    if (!deployed.largest_target) answers_on_trust_ = Guard::fewest_targets;
    if (answers_on_trust_ > 0) {
      --answers_on_trust_;
      guard.see(prediction);
    }
    const bool is_early = deployed.learned < Guard::fewest_targets && !is_over_ && !target.empty();
    if (is_early ? !std::isfinite(prediction) : !guard.admits(prediction))
      throw Broken(fmt::format("{} diverged: {}", plugin_.id(), guard.describe(prediction)));
    deployed.largest_target = guard.largest_target();
  }

  kafbench::run::Deployment& start(std::size_t dimension) {
    if (const std::string refusal = rehearse(plugin_, given_, dimension); !refusal.empty())
      throw std::invalid_argument(refusal);
    if (!options_.save.empty() && !plugin_.offers().state)
      throw std::invalid_argument(plugin_.why_unsaved());
    if (!options_.save.empty() && plugin_.source().findings.leaves_traces) {
      print_message(plugin_.id() +
                    " keeps something outside its object, as in a class attribute; that part will "
                    "not be saved");
    }
    const double scale = options_.scale.value_or(1);
    const std::uint64_t seed = options_.seed.value_or(1);
    const host::Values values = host::resolve(plugin_.parameters(), given_, dimension, scale);
    return deployment_.emplace(kafbench::run::Deployment{
        &plugin_, values, dimension, seed, scale, 0, plugin_.create(values, dimension, seed)});
  }

  void check_scale_is_known() const {
    if (options_.scale) {
      if (std::isfinite(*options_.scale) && *options_.scale > 0) return;
      throw std::invalid_argument("--scale must be a number above 0");
    }
    const host::Parameters& parameters = plugin_.parameters();
    std::string fixes;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      if (parameters[i].scale_power != 0 && !given_[i] && host::has_effect(parameters, i, given_))
        fixes += fmt::format(" --set {}=…", parameters[i].name);
    }
    if (fixes.empty()) return;
    throw std::invalid_argument(
        fmt::format("{} has defaults that follow the data's scale, which a stream cannot look "
                    "ahead for. Give --scale "
                    "with a typical distance between two inputs, or{}, or --load a saved model",
                    plugin_.id(), fixes));
  }

  // The same command may be run again with --load, but it cannot change the model that it loads.
  void check_agrees(const kafbench::run::Deployment& loaded) const {
    const auto require = [&](bool agrees, const std::string& name, const auto& saved) {
      if (agrees) return;
      throw std::invalid_argument(
          fmt::format("cannot load {}: its {} is {}, and the command line gives another",
                      options_.load.string(), name, saved));
    };
    require(options_.dimension.value_or(loaded.dimension) == loaded.dimension, "dimension",
            loaded.dimension);
    require(options_.scale.value_or(loaded.scale) == loaded.scale, "scale", loaded.scale);
    require(options_.seed.value_or(loaded.seed) == loaded.seed, "seed", loaded.seed);
    for (std::size_t i = 0; i < given_.size(); ++i) {
      const host::Parameter& parameter = plugin_.parameters()[i];
      require(!given_[i] || given_[i] == loaded.values[i], parameter.name,
              parameter.format(loaded.values[i]));
    }
  }

  const StreamOptions& options_;
  const host::Plugin& plugin_;
  host::GivenValues given_;
  std::optional<kafbench::run::Deployment> deployment_;
  std::size_t rows_ = 0;
  std::size_t learned_ = 0;
  std::size_t incomplete_ = 0;
  std::size_t answers_on_trust_ = 0;
  bool is_over_ = false;
  std::vector<double> last_learned_;
};

std::vector<host::Mention> mentions_for(const StreamOptions& options, std::string_view loaded) {
  if (host::language_of(options.plugin) == host::Language::native) return {};
  std::vector<host::Mention> mentions = suite::mentions_in(options.assignments, "--set");
  std::ranges::move(suite::mentions_in(kafbench::run::assignments_in_model_file(loaded),
                                       "cannot load " + options.load.string() + ": it sets"),
                    std::back_inserter(mentions));
  return mentions;
}

ExitStatus read_rows(Stream& stream) {
  LineReader lines;
  datasets::RowParser parser;
  try {
    while (const auto line = lines.next()) {
      if (parser.parse(*line) == datasets::RowParser::Kind::numbers) stream.take(parser.values());
    }
    if (std::fflush(stdout) == 0 || errno == EPIPE) return done;
    print_message("cannot write the predictions: " + std::generic_category().message(errno));
    return not_saved;
  } catch (const std::system_error& error) {
    if (error.code().value() == EPIPE) return done;  // whoever reads the predictions has finished
    print_message(error.what());
    return not_saved;
  } catch (const std::runtime_error& error) {
    print_message(fmt::format("standard input:{}: {}", lines.number(), error.what()));
    return dynamic_cast<const Broken*>(&error) != nullptr ? trial_failed : bad_input;
  }
}

}  // namespace

ExitStatus stream(const StreamOptions& options) {
  const std::string loaded = options.load.empty() ? "" : datasets::read_bytes(options.load);
  const auto opened = open_named(options.plugin, options.plugins, mentions_for(options, loaded));
  const host::Plugin& plugin = *opened;
  if (!options.instruction_set.empty()) plugin.pin_instruction_set(options.instruction_set);
  Stream stream(options, plugin, loaded);
  plugin.rest();
  std::optional<base::AtomicFile> file;
  if (!options.save.empty()) {
    if (!plugin.offers().state) throw std::invalid_argument(plugin.why_unsaved());
    if (kafbench::run::holds_something_else(options.save)) {
      throw std::invalid_argument(
          options.save.string() +
          " is not a kafbench model, so it will not be replaced; save elsewhere, or remove it");
    }
    file.emplace(options.save);
  }

  const ExitStatus status = read_rows(stream);
  stream.print_counts();
  // What was learned before a bad row is kept.
  if (status == trial_failed || (status == bad_input && !stream.has_rows())) return status;
  try {
    // The check's own prediction may draw a random number, and must not be part of what is saved.
    if (file) stream.write(*file);
    stream.check_last_step();
    if (file) stream.commit(*file);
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

}  // namespace kafbench::cli
