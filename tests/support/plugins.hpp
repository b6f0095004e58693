// Plugins, driven directly.
#pragma once

#include <host/model.hpp>
#include <host/registry.hpp>

namespace kafbench::test {

const host::Registry& shipped_plugins();

/// Those, and the probe.
const host::Registry& all_plugins();

/// The shipped plugins that take such samples without the host's wrapper.
std::vector<std::string> ids_that_take(const host::Form& form);

/// Its sizes count doubles, as those of a host::Form do.
struct Stream {
  std::size_t dimension;
  std::vector<double> inputs;
  std::vector<double> targets;
  std::size_t outputs = 1;
  bool is_complex = false;

  [[nodiscard]] host::Form form() const { return {dimension, outputs, is_complex}; }
  [[nodiscard]] std::size_t samples() const { return targets.size() / outputs; }
  /// The real stream that has only this number of the targets.
  [[nodiscard]] Stream output(std::size_t place) const;
  [[nodiscard]] std::span<const double> input(std::size_t n) const {
    return std::span(inputs).subspan(n * dimension, dimension);
  }
};

/// sin 3x + x y + y/2 plus a little noise, for x and y uniform on [−1, 1]. Inputs after those two
/// are 0.
Stream smooth_stream(std::size_t samples, std::uint64_t seed = 1, std::size_t dimension = 2);

/// Inputs uniform on [−1, 1], and targets that are each another smooth function of them, plus a
/// little noise. A complex target is close to a complex linear function of complex inputs.
Stream mixed_stream(const host::Form& form, std::size_t samples, std::uint64_t seed = 1);

/// The lags of a coloured signal, latest first, and their response through a decaying filter, plus
/// a little noise. The first input is full already.
Stream line_stream(std::size_t samples, std::size_t taps, std::uint64_t seed = 1);

/// A parameter's value: a number, a list, or the name of a choice.
struct Setting {
  Setting(std::string key, double number) : name(std::move(key)), numbers{number} {}
  Setting(std::string key, host::Value list) : name(std::move(key)), numbers(std::move(list)) {}
  Setting(std::string key, const char* chosen) : name(std::move(key)), choice(chosen) {}

  std::string name;
  host::Value numbers;
  std::string choice;
};
using Settings = std::vector<Setting>;

/// Whatever is not set has its default at this scale.
host::Values values_of(const host::Plugin& plugin, const Settings& settings, std::size_t dimension,
                       double scale = 1);
std::unique_ptr<host::Model> make_model(const std::string& id, const Settings& settings,
                                        const host::Form& form, double scale = 1);

std::vector<double> process(host::Model& model, const Stream& stream);

/// The predictions of a new model.
std::vector<double> process(const std::string& id, const Settings& settings, const Stream& stream,
                            double scale = 1);

/// The mean squared error from sample `first` on, over the targets' variance there.
double normalised_error(const Stream& stream, const std::vector<double>& predictions,
                        std::size_t first);

}  // namespace kafbench::test
