// Plugins, driven directly.
#pragma once

#include <host/model.hpp>
#include <host/registry.hpp>

namespace kafbench::test {

const host::Registry& shipped_plugins();

/// Those, and the probe.
const host::Registry& all_plugins();

struct Stream {
  std::size_t dimension;
  std::vector<double> inputs;
  std::vector<double> targets;

  [[nodiscard]] std::span<const double> input(std::size_t n) const {
    return std::span(inputs).subspan(n * dimension, dimension);
  }
};

/// sin 3x + x y + y/2 plus a little noise, for x and y uniform on [−1, 1]. Inputs after those two
/// are 0.
Stream smooth_stream(std::size_t samples, std::uint64_t seed = 1, std::size_t dimension = 2);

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
                                        std::size_t dimension, double scale = 1);

std::vector<double> process(host::Model& model, const Stream& stream);

/// The predictions of a new model.
std::vector<double> process(const std::string& id, const Settings& settings, const Stream& stream,
                            double scale = 1);

/// The mean squared error from sample `first` on, over the targets' variance there.
double normalised_error(const Stream& stream, const std::vector<double>& predictions,
                        std::size_t first);

}  // namespace kafbench::test
