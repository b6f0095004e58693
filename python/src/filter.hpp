// What stands behind kafbench.Filter. It knows nothing of Python, and serves one thread at a time.
#pragma once

#include <unistd.h>

#include <complex>
#include <deploy/forecaster.hpp>
#include <deploy/model_file.hpp>
#include <deploy/opening.hpp>
#include <deploy/plugins.hpp>
#include <utility>
#include <variant>

namespace kafbench::python {

using deploy::Places;

struct Settings {
  std::vector<std::string> assignments;  ///< each as NAME=VALUE
  std::optional<double> scale;
  std::size_t scale_samples = 0;  ///< the length of its opening, if it needs one
  std::uint64_t seed = 1;
};

/// One column of some rows: numbers, or cells as a file would have them.
using Cells = std::variant<std::span<const double>, std::vector<std::string>,
                           std::span<const std::complex<double>>>;

/// Bad input throws std::invalid_argument or datasets::DataError, and changes nothing. A model that
/// fails as it learns throws deploy::Broken, and so does every later call.
class Filter {
 public:
  Filter(const std::string& name, const Places& places, Settings settings);
  /// From a saved model. `name` may be empty.
  Filter(std::string_view bytes, const std::string& origin, const std::string& name,
         const Places& places);
  Filter(const Filter&) = delete;
  Filter& operator=(const Filter&) = delete;

  /// Makes the model, unless there is one. One that it has made gives way to another of its
  /// dimension, for as long as it has learned nothing.
  void start(const deploy::Signature& samples);
  /// Whether a parameter was given that has no meaning for real data.
  [[nodiscard]] bool needs_complex() const;
  /// `width` counts the numbers in an input, of which a complex value has two. `targets` is empty
  /// for inputs that are only to be predicted.
  void check(std::span<const double> inputs, std::size_t width,
             std::span<const double> targets) const;
  /// The part of that which needs no model, so that bad first samples do not set the dimension.
  void check_numbers(std::span<const double> inputs, std::span<const double> targets,
                     const deploy::Signature& samples) const;

  // These take samples that have been checked.
  void process(std::span<const double> inputs, std::span<const double> targets,
               std::span<double> predictions);
  void predict(std::span<const double> inputs, std::span<double> predictions);
  void predict_variance(std::span<const double> inputs, std::span<double> variances);

  /// One sample, with intervals. It lasts until the next call.
  const deploy::Reply& answer(std::span<const double> input, std::span<const double> targets);

  // As in deploy::Deployment.
  void set_interval(double level);
  void thaw();

  /// Null unless it has a pipeline. Then it takes rows, and not samples.
  [[nodiscard]] const pipeline::Feed* feed() const {
    return forecaster_ ? &forecaster_->feed() : nullptr;
  }
  /// Rows on their way through the pipeline. Without `learns` they leave no trace in the model.
  class Rows {
   public:
    /// `columns` are by their place in the model's file. One that is not there is missing.
    Rows(Filter& filter, const std::map<std::size_t, Cells>& columns, std::size_t count,
         bool learns);
    /// From the earliest, as in a run. Otherwise one series could learn from another's future.
    [[nodiscard]] const std::vector<std::size_t>& order() const { return order_; }
    /// It lasts until the next call.
    const deploy::Reply& answer(std::size_t row);
    /// Notes which of them got no answer.
    void finish();

   private:
    std::span<const double> values_in(std::size_t row);

    Filter& filter_;
    std::vector<std::size_t> order_;
    std::map<std::size_t, std::vector<double>> columns_;  // by their place in a row
    std::vector<double> row_;
    std::unique_ptr<deploy::Forecaster> frozen_;
  };

  [[nodiscard]] std::string save();

  [[nodiscard]] const host::Plugin& plugin() const { return *plugin_; }
  /// Null until it has started.
  [[nodiscard]] const deploy::Deployment* deployment() const {
    return model_ ? &model_->deployment() : nullptr;
  }
  /// Those in force; before it has started, those that were given.
  [[nodiscard]] host::GivenValues values() const;
  [[nodiscard]] std::optional<std::size_t> atoms() const;
  /// What the user should be warned of, since the last call.
  std::vector<std::string> take_notes() { return std::exchange(notes_, {}); }

 private:
  void keep(deploy::Deployment deployment);
  void note(std::vector<std::string> remarks);
  void check_usable() const;
  /// Calls it, and if that breaks the model, remembers why.
  auto learning(const auto& step);

  std::vector<std::string> notes_;
  std::shared_ptr<const host::Plugin> plugin_;
  Settings settings_;
  host::GivenValues given_;
  std::unique_ptr<deploy::LiveModel> model_;
  std::unique_ptr<deploy::Forecaster> forecaster_;
  std::unique_ptr<deploy::ScaleWatch> watch_;
  deploy::Reply reply_;
  std::string fault_;
  bool is_loaded_ = false;
  pid_t process_ = getpid();
};

}  // namespace kafbench::python
