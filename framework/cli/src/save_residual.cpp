#include "save_residual.hpp"

#include <fmt/format.h>

#include <base/folders.hpp>
#include <base/names.hpp>
#include <cmath>
#include <results/calls.hpp>
#include <results/significance.hpp>
#include <run/sound.hpp>

#include "terminal.hpp"

namespace kafbench::cli {
namespace {

std::string obstacle_to_hearing(const suite::Suite& suite, const std::filesystem::path& path) {
  constexpr double highest_rate = 1e6;
  if (base::lower_case(path.extension().string()) != ".wav") return "its name must end in .wav";
  if (suite.datasets.size() > 1) return "the suite has several datasets";
  const suite::Dataset& dataset = suite.datasets[0];
  if (const std::string reason = kafbench::run::why_no_sound(suite, dataset); !reason.empty())
    return fmt::format("{} is no sound, since {}", dataset.label, reason);
  if (const double rate = kafbench::run::sample_rate_of(suite, dataset);
      rate != std::floor(rate) || rate > highest_rate)
    return fmt::format("a sound's rate is a whole number of up to {:.0f} Hz, and not {}",
                       highest_rate, rate);
  const bool is_input =
      std::ranges::any_of(dataset.source.files, [&](const std::filesystem::path& input) {
        std::error_code absent;
        return equivalent(input, path, absent);
      });
  return is_input ? "the suite reads that file" : "";
}

const std::filesystem::path& prepared(const suite::Suite& suite,
                                      const std::filesystem::path& path) {
  if (const std::string obstacle = obstacle_to_hearing(suite, path); !obstacle.empty())
    throw std::invalid_argument(
        fmt::format("--save-residual cannot write {}: {}", path.string(), obstacle));
  base::make_folder(path.parent_path());
  return path;
}

struct Level {
  double largest = 0;
  bool fits_16_bits = true;
};

Level level_of_targets(const pipeline::Samples& samples) {
  Level level;
  for (const std::size_t column : samples.layout().target_columns()) {
    for (const double value : samples.table()->columns[column].values) {
      level.largest = std::max(level.largest, std::abs(value));
      level.fits_16_bits = level.fits_16_bits && 32768 * value == std::round(32768 * value);
    }
  }
  return level;
}

}  // namespace

ResidualFile::ResidualFile(const suite::Suite& suite, const std::filesystem::path& path)
    : suite_(suite), path_(path), file_(prepared(suite, path)) {}

void ResidualFile::write(const std::string& label, const trial::Trial& trial,
                         const workers::Options& options) {
  datasets::Channels channels = kafbench::run::residual_of(trial, options);
  // A recording keeps its level, so that the two can be heard side by side.
  const suite::Dataset& dataset = suite_.datasets[0];
  const Level level = level_of_targets(*trial.samples);
  const bool keeps_level = level.largest == 0 || (dataset.sample_rate > 0 && level.largest <= 1);
  std::size_t clipped = 0;
  for (std::vector<double>& channel : channels) {
    for (double& value : channel) {
      if (!keeps_level) value /= level.largest;
      clipped += std::abs(value) > 1 ? 1 : 0;
    }
  }
  file_.write(datasets::to_wav(channels,
                               static_cast<int>(kafbench::run::sample_rate_of(suite_, dataset)),
                               keeps_level && level.fits_16_bits ? 16 : 24));
  file_.commit();
  std::string line =
      fmt::format("Sound: {} is the target less what {} predicted{}.", path_.string(), label,
                  dataset.runs > 1 ? ", in the first run" : "");
  if (!keeps_level) line += fmt::format(" Full scale is {:.4g}, the target's peak.", level.largest);
  if (clipped > 0)
    line += fmt::format(" It is clipped at {} sample{}.", clipped, clipped == 1 ? "" : "s");
  print_line(line);
}

ExitStatus ResidualFile::save(const results::Results& results,
                              const std::vector<trial::Trial>& trials,
                              const workers::Options& options) {
  const results::Dataset& dataset = results.datasets[0];
  for (const results::Placing& row : results::place(dataset).rows) {
    if (!row.score) continue;
    const results::Entry& entry = *row.entry;
    if (!results::own_figures(entry).empty()) {
      print_message(entry.label +
                    " gives its own figures, and no predictions to hear; the next best is saved in "
                    "its place");
      continue;
    }
    try {
      write(entry.label, trials[row.entry - dataset.entries.data()], options);
      return done;
    } catch (const std::runtime_error& error) {
      print_message(fmt::format("the residual of {} was not saved: {}", entry.label, error.what()));
      return not_saved;
    }
  }
  print_message("no algorithm has both a score and predictions, so there is no residual to save");
  return not_saved;
}

}  // namespace kafbench::cli
