// What algorithms are ranked and tuned by.
//
// Papers differ in what they call better: a smaller RMSE, fewer wrong bits, or weights that are
// nearer the true ones. All that depends on that choice is in one small class. It gives the loss of
// a sample, a trial stores the mean loss under the measure's name, and the order, the gap, the
// tests and the wording follow from its traits.
//
// To add one, write a file in src/measures/ and name its function in src/measures/all.hpp.
#pragma once

#include <complex>
#include <functional>
#include <results/results.hpp>
#include <span>

namespace kafbench::results {

using Complex = std::complex<double>;

/// Most signals are real, and std::abs would take several times as long over them.
inline double magnitude(Complex value) {
  return value.imag() == 0 ? std::abs(value.real()) : std::abs(value);
}

/// What a trial is to be scored on.
struct Exam {
  std::size_t samples = 0;
  std::size_t learned = 0;
  std::size_t first_scored = 0;
  std::function<Complex(std::size_t sample, std::size_t output)> truth;
  std::size_t outputs = 1;
  bool is_complex = false;
  bool has_true_weights = false;
  bool asks_for_it = false;                ///< the measure ranks, tunes or is in a claim
  std::span<const std::size_t> changes;    ///< see Dataset::changes
  std::span<const std::size_t> bin_edges;  ///< of the learning curve; may be empty
  std::span<const double> first_errors;  ///< see Measure::Traits::needs_first_errors; may be empty

  struct Power {
    double mean_square;
    double variance;
  };
  /// Of the scored values of one output.
  [[nodiscard]] Power power(std::size_t output) const;
};

/// One prediction of one output.
struct Guess {
  std::size_t sample;
  std::size_t output;
  Complex truth;
  Complex prediction;
  double scale;  ///< brings its error to a unit that all the outputs share

  [[nodiscard]] Complex error() const { return scale * (truth - prediction); }
  [[nodiscard]] double square() const { return std::norm(error()); }
  [[nodiscard]] double size() const { return magnitude(error()); }
};

/// Those of consecutive samples, with the outputs of each side by side.
struct Guesses {
  std::size_t first;
  std::span<const Complex> truths;
  std::span<const Complex> predictions;
  std::span<const double> scales;  ///< for each output
};

/// A measure, as it is set up for one exam.
struct Scoring {
  std::string measure;
  std::size_t first = 0;  ///< of the samples over which the loss is a mean
  std::size_t end = 0;
  std::vector<double> numbers;  ///< the measure's own, such as a threshold

  void serialize(auto& archive) { archive(measure, first, end, numbers); }
};

/// Every measure is an error, so less is better.
class Measure {
 public:
  /// How the runs' mean losses make a score.
  enum class Scale {
    plain,     ///< their mean
    root,      ///< the mean of their roots
    decibels,  ///< of their mean, which is a power
  };
  enum class Source {
    predictions,
    decisions,  ///< each loss is 0 or 1, so errors are counted, and a few of them show little
    weights,    ///< of the final model. It has no loss for a sample.
  };

  struct Traits {
    const char* name;        ///< as a suite writes it
    const char* figure;      ///< under which a run stores its mean loss
    const char* label;       ///< for a column or an axis
    const char* noun;        ///< as in "has the lowest …"
    const char* losses;      ///< as in "a test on the …"
    const char* meaning;     ///< a sentence
    const char* needs = "";  ///< as in "it needs …", where set_up() gives nothing
    Scale scale = Scale::plain;
    Source source = Source::predictions;
    bool is_listed = true;        ///< in a report that is ranked by another
    bool is_relative = false;     ///< it has no unit, whatever the target's
    bool is_for_tuning = false;   ///< alone
    bool is_of_learning = false;  ///< it takes the samples that are learned, whichever are scored
    bool needs_first_errors =
        false;  ///< those that a search's first draw makes on the scored samples
  };

  explicit Measure(const Traits& own) : traits(own) {}
  virtual ~Measure() = default;

  /// Empty if it does not apply. By default it takes the scored samples.
  [[nodiscard]] virtual std::optional<Scoring> set_up(const Exam& exam) const;
  /// For each sample, the mean over its outputs. Derive from SampleMeasure to write it for one
  /// guess.
  virtual void find_losses(const Scoring& scoring, const Guesses& guesses,
                           std::span<double> losses) const = 0;

  /// The mean loss of a run that is ok, if it has one.
  [[nodiscard]] virtual std::optional<double> loss_of(const Outcome& outcome) const {
    return outcome.figures.find(traits.figure);
  }
  /// The power that is 0 dB, for targets of this variance.
  [[nodiscard]] virtual double unit(double /*variance*/) const { return 1; }

  /// Empty unless every run has a loss.
  [[nodiscard]] std::optional<double> score(const Entry& entry) const;
  /// A score as an amount that gaps are shares of: for decibels, the root of its power.
  [[nodiscard]] double size_of(double score) const;
  [[nodiscard]] double score_of_size(double size) const;
  /// Whether one score is above another by no more than rounding could make it.
  [[nodiscard]] bool is_rounding(double score, double other, double variance) const;
  /// The name of its Entry::curves, which has its mean loss in each of some equal stretches.
  [[nodiscard]] std::string losses_name() const { return std::string(traits.name) + " losses"; }
  /// That curve. It is empty unless the entry was run on one stream and ranked by this.
  [[nodiscard]] virtual const Curve& stretches(const Entry& entry) const;

  /// Whether a trial must be asked for it. Every trial finds its MSE.
  [[nodiscard]] bool needs_observer() const { return *traits.figure != 0; }
  [[nodiscard]] bool is_in_decibels() const { return traits.scale == Scale::decibels; }
  [[nodiscard]] bool counts_errors() const { return traits.source == Source::decisions; }

  const Traits traits;
};

/// For a class with `static double loss(const Scoring&, const Guess&)`.
template <class Own>
class SampleMeasure : public Measure {
 public:
  using Measure::Measure;
  void find_losses(const Scoring& scoring, const Guesses& guesses,
                   std::span<double> losses) const final {
    const auto& [first, truths, predictions, scales] = guesses;
    for (std::size_t i = 0, at = 0; i < losses.size(); ++i) {
      double sum = 0;
      for (std::size_t k = 0; k < scales.size(); ++k, ++at)
        sum += Own::loss(scoring, {first + i, k, truths[at], predictions[at], scales[k]});
      losses[i] = scales.size() == 1 ? sum : sum / static_cast<double>(scales.size());
    }
  }
};

/// Makes a score of runs, as they come.
class Tally {
 public:
  void add(const Measure& measure, const Outcome& outcome);
  [[nodiscard]] std::optional<double> score(const Measure& measure) const;

 private:
  double sum_ = 0;
  double variances_ = 0;
  double runs_ = 0;
};

/// Two algorithms that compute the same thing in another order stay within this share of each
/// other, even where their recursions magnify the last bits.
inline constexpr double rounding_gap = 1e-4;

/// The RMSE is the first.
std::span<const Measure* const> all_measures();
/// Null if there is none.
const Measure* find_measure(std::string_view name);
/// Throws std::invalid_argument if there is none.
const Measure& measure_called(std::string_view name);
/// Those that may rank, or with `for_tuning` all.
std::vector<std::string> measure_names(bool for_tuning = false);
/// The RMSE.
const Measure& default_measure();
/// The one that ranks it.
const Measure& measure_of(const Dataset& dataset);

}  // namespace kafbench::results
