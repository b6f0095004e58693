#pragma once

#include <host/plugin.hpp>
#include <span>

namespace kafbench::host {

/// A call into a plugin did not succeed. The message is the plugin's.
class ModelError : public std::runtime_error {
 public:
  ModelError(const std::string& message, std::size_t sample, bool refused)
      : std::runtime_error(message), sample_(sample), refused_(refused) {}

  /// The position in the block. The outputs before it are valid.
  [[nodiscard]] std::size_t sample() const { return sample_; }
  /// Whether the plugin blames its settings.
  [[nodiscard]] bool refused() const { return refused_; }

 private:
  std::size_t sample_;
  bool refused_;
};

/// One instance of a plugin. Calls throw ModelError. The size of an output sets that of the block.
class Model {
 public:
  Model(const Plugin& plugin, const Values& values, std::size_t dimension, std::uint64_t seed);

  void predict(std::span<const double> inputs, std::span<double> predictions);
  void process(std::span<const double> inputs, std::span<const double> targets,
               std::span<double> predictions);

  /// The plugin must offer a variance.
  void predict_variance(std::span<const double> inputs, std::span<double> variances);

  /// The plugin must offer its geometry, and have atoms. `values` has a row of them for each input.
  void atom_values(std::span<const double> inputs, std::span<double> values);
  [[nodiscard]] std::vector<double> metric();

  /// The plugin must offer its state. Only a new model may load.
  [[nodiscard]] std::string save();
  void load(std::string_view state);

  /// Each is empty if the plugin does not offer it.
  [[nodiscard]] std::optional<std::size_t> atoms() const;
  [[nodiscard]] std::optional<std::size_t> bytes();
  [[nodiscard]] std::optional<double> total_multiplications() const;
  [[nodiscard]] std::optional<double> multiplications_at(std::size_t atoms) const;

 private:
  /// Returns the length of the state, which it writes if there is room.
  std::size_t save_into(std::span<char> state);

  const Plugin* plugin_;
  std::unique_ptr<kafbench_instance, void (*)(kafbench_instance*)> instance_;
};

}  // namespace kafbench::host
