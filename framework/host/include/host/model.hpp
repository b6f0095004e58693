#pragma once

#include <host/lesson.hpp>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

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

/// The process that held the model has ended, so nothing is known of the block.
class ModelLost : public ModelError {
 public:
  explicit ModelLost(const std::string& message) : ModelError(message, 0, false) {}
};

/// What its lessons have cost a model.
struct Effort {
  std::size_t steps = 0;
  double nanoseconds = 0;
};

/// One instance of a plugin. Calls throw ModelError. The size of an output sets that of the block.
///
/// Each sample has Form::outputs numbers among the targets, the predictions and the variances. A
/// complex value's variance is halved between its parts.
class Model {
 public:
  virtual ~Model() = default;

  virtual void predict(std::span<const double> inputs, std::span<double> predictions) = 0;
  /// Predicts each sample, and then learns it.
  virtual void process(std::span<const double> inputs, std::span<const double> targets,
                       std::span<double> predictions) = 0;

  /// Learning is timed, and a model that peeks at its targets fails.
  virtual void learn(const Lesson& lesson) = 0;
  [[nodiscard]] virtual Effort effort() const = 0;

  /// Whether its lessons must say which series each sample is of, and which rows have passed.
  [[nodiscard]] virtual bool follows_rows() const { return false; }
  /// Whether its lessons may have their inputs as a delay line; see Lesson::is_on_line.
  [[nodiscard]] virtual bool reads_lines() const { return false; }
  /// Whether predict() means anything for samples from elsewhere, such as those of a test set.
  [[nodiscard]] virtual bool answers_out_of_turn() const { return true; }
  /// Whether it has a memory of its inputs, such as a delay line, which frozen lessons advance.
  [[nodiscard]] virtual bool keeps_own_past() const { return false; }
  /// Whether a NaN for this sample of its course means that it has no answer. Otherwise it has
  /// diverged.
  [[nodiscard]] virtual bool abstains_from(std::size_t /*sample*/) const { return false; }

  /// A MATLAB class may turn out to have none with these settings, once it has been asked.
  [[nodiscard]] virtual bool has_variance() const = 0;
  virtual void predict_variance(std::span<const double> inputs, std::span<double> variances) = 0;

  /// The plugin must offer its geometry, and have atoms. `values` has a row of them for each input.
  virtual void atom_values(std::span<const double> /*inputs*/, std::span<double> /*values*/) {
    throw std::logic_error("it does not offer its geometry");
  }
  [[nodiscard]] virtual std::vector<double> metric() { return {}; }

  /// See kafbench_ext_clock. Returns whether it counts rows, and so must be told of those it does
  /// not learn.
  virtual bool start_clock(std::size_t /*rows_ahead*/) { return false; }
  virtual void skip_row() {}

  /// The plugin must offer its state. Only a new model may load.
  [[nodiscard]] virtual std::string save() = 0;
  virtual void load(std::string_view state) = 0;

  /// Each is empty if the plugin does not offer it.
  [[nodiscard]] virtual std::optional<std::size_t> atoms() const = 0;
  [[nodiscard]] virtual std::optional<std::size_t> bytes() = 0;
  [[nodiscard]] virtual std::optional<double> total_multiplications() const = 0;
  [[nodiscard]] virtual std::optional<double> multiplications_at(std::size_t atoms) const = 0;
};

}  // namespace kafbench::host
