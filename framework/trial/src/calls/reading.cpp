#include "reading.hpp"

#include <fmt/format.h>

#include <cmath>
#include <schedule/shape.hpp>

namespace kafbench::trial {
namespace {

using host::Output;
using host::Sequence;

using Target = host::Signals::Target;

// The targets take turns in `all`, with `width` numbers each.
void deal_out(std::vector<double> all, std::size_t width, std::vector<Target>& targets,
              std::vector<double> Target::*member) {
  if (targets.size() == 1) return (targets[0].*member).swap(all);
  for (std::size_t i = 0; i < all.size(); ++i)
    (targets[i / width % targets.size()].*member).push_back(all[i]);
}

// Each target is in the units of d. That of a test sample is what it is scored against.
pipeline::Block read_samples(const Trial& trial, bool are_tested, const host::Signals& signals) {
  const std::size_t first = are_tested ? trial.split.learned : 0;
  const std::size_t count = (are_tested ? trial.split.samples : trial.split.learned) - first;
  const pipeline::Samples& samples = are_tested ? trial.samples_at(first) : *trial.samples;
  pipeline::Block block;
  if (signals.columns == signals.length) {
    samples.read(first, count, block);
  } else {
    samples.with_first_input().read(first, count, block);
  }
  for (std::size_t i = 0; are_tested && i < block.targets.size(); ++i)
    block.targets[i] = (trial.ignores_truth ? block.observed : block.truths)[i] - block.offsets[i];
  return block;
}

[[noreturn]] void refuse_answer(const std::string& message) {
  throw host::ModelError(message, 0, true);
}

bool fits_single_precision(const Sequence& values) {
  const auto fits = [](double part) {
    return !(std::abs(part - static_cast<float>(part)) > 1e-13 * std::abs(part));
  };
  return std::ranges::all_of(values.real, fits) && std::ranges::all_of(values.imaginary, fits);
}

class AnswerReader {
 public:
  AnswerReader(const Trial& trial, const host::Signals& signals, const Target& target,
               host::Answer answer)
      : trial_(trial),
        signals_(signals),
        target_(target),
        arrays_(std::move(answer.arrays)),
        reading_{.predictions = {std::vector(trial.split.samples, datasets::no_value),
                                 std::vector(trial.split.samples * (signals.parts - 1),
                                             datasets::no_value)},
                 .seconds = answer.seconds} {}

  Reading read() && {
    read_learning();
    if (is_holdout()) {
      const Sequence tested = take(Output::y_test, trial_.split.samples - learned());
      for (std::size_t n = 0; n < tested.size(); ++n) predict(learned() + n, tested[n]);
      if (!tested.empty() && fits_single_precision(tested)) reading_.looks_single = true;
      reading_.test_mse = take_squares(Output::test_mse);
    }
    reading_.msd = take_squares(Output::msd);
    reading_.weights = take(Output::w, signals_.length);
    const bool has_one_size = size_of(Output::atoms) == 1;
    reading_.atoms = take(Output::atoms, has_one_size ? 1 : learned()).real;
    check_has_score();
    check_starts_in_time();
    return std::move(reading_);
  }

 private:
  [[nodiscard]] std::size_t learned() const { return trial_.split.learned; }
  [[nodiscard]] bool is_holdout() const { return trial_.split.is_holdout(); }
  [[nodiscard]] bool is_python() const {
    return trial_.plugin->language() == host::Language::python;
  }
  [[nodiscard]] std::size_t size_of(Output name) const {
    return arrays_.contains(name) ? arrays_.at(name).values.size() : 0;
  }

  // One that lacks either part is left as a gap.
  void predict(std::size_t sample, Complex value) {
    if (std::isnan(value.real()) || std::isnan(value.imag())) return;
    reading_.predictions.real[sample] = value.real();
    if (signals_.parts == 2) reading_.predictions.imaginary[sample] = value.imag();
  }

  [[nodiscard]] Complex target_at(std::size_t sample) const {
    const double* parts = &target_.learned[sample * signals_.parts];
    return {parts[0], signals_.parts == 2 ? parts[1] : 0};
  }

  Sequence take(Output name, std::size_t length) {
    const auto found = arrays_.find(name);
    if (found == arrays_.end()) return {};
    const host::Array& array = found->second;
    if (array.values.size() != length || !array.is_vector())
      refuse_answer(describe_misfit(name, array, length));
    reading_.sets.push_back(name);
    return std::move(found->second.values);
  }

  std::vector<double> take_squares(Output name) {
    std::vector<double> squares = take(name, learned()).real;
    if (std::ranges::none_of(squares, [](double square) { return square < 0; })) return squares;
    if (trial_.samples->layout().is_complex)
      refuse_answer(
          fmt::format("the call sets {} to a negative number, but it is a square. That of a "
                      "complex error is {}, and none is in dB",
                      base::to_string(name), is_python() ? "abs(e)**2" : "abs(e).^2"));
    refuse_answer(fmt::format(
        "the call sets {0} to a negative number, but it is a square. If it is in dB, add {0} = {1}",
        base::to_string(name),
        fmt::format(fmt::runtime(is_python() ? "10 ** ({} / 10)" : "10 .^ ({} / 10)"),
                    base::to_string(name))));
  }

  [[nodiscard]] std::string describe_misfit(Output output, const host::Array& array,
                                            std::size_t length) const {
    const std::string name = base::to_string(output);
    const std::size_t size = array.values.size();
    const std::string fault =
        fmt::format("the call sets {} to {}", name,
                    array.is_vector() || size == 0
                        ? fmt::format("{} value{}", size, size == 1 ? "" : "s")
                        : fmt::format("a matrix of {} by {}", array.rows, size / array.rows));
    if (output == Output::w) {
      return fmt::format(
          "{}, but there are {} inputs. If those are not its final weights, give them another name",
          fault, length);
    }
    const bool is_tested = output == Output::y_test;
    const std::string misfit = fmt::format("{}, but there are {} {}samples", fault, length,
                                           is_tested      ? "test "
                                           : is_holdout() ? "training "
                                                          : "");
    if (!array.is_vector() || size == 0) return misfit + "; it must be one row or one column";
    if (size == signals_.length && 2 * size < length)
      return misfit +
             ". That is the number of inputs, so those may be its weights; check the order of its "
             "outputs";
    if (size > length)
      return fmt::format("{}. Keep those that belong to the samples, as in {}", misfit,
                         cut(name, is_tested));
    return misfit + ". " + describe_padding(name, length - size, is_tested);
  }

  // By the length's name, since tuning makes the call on fewer samples.
  [[nodiscard]] std::string cut(const std::string& name, bool is_tested) const {
    const char* tested = is_python() ? "len(x_test)" : "numel(x_test)";
    return fmt::format(fmt::runtime(is_python() ? "{0} = {0}[:{1}]" : "{0} = {0}(1:{1})"), name,
                       is_tested ? tested : "N");
  }

  // Some code drops the first samples and some the last, and a wrong guess would go unseen.
  [[nodiscard]] std::string describe_padding(const std::string& name, std::size_t lacking,
                                             bool is_tested) const {
    const auto padded = [&](const std::string& own, const std::string& padding, bool in_front) {
      const std::string values = is_python() ? own : own + "(:)";
      return fmt::format(fmt::runtime(is_python() ? "np.r_[{}, {}]" : "[{}; {}]"),
                         in_front ? padding : values, in_front ? values : padding);
    };
    const std::string zeros =
        fmt::format(fmt::runtime(is_python() ? "np.zeros({})" : "zeros({}, 1)"), lacking);
    if (is_tested) {
      return fmt::format(
          "Each is scored, so pad what the code is given: {} if it drops the first {}, and {} if "
          "it drops the last",
          padded("x_test", zeros, true), lacking, padded("x_test", zeros, false));
    }
    const std::string gaps = is_python() ? fmt::format("np.full(N - len({}), np.nan)", name)
                                         : fmt::format("nan(N - numel({}), 1)", name);
    return fmt::format(
        "If the code drops the first {0}, pad its answer with {1} = {2}, and leave those unscored. "
        "If it drops the last, pad what it is given, as in {3} and {4}; a block filter needs a "
        "whole block of zeros, and then {5}",
        lacking, name, padded(name, gaps, true), padded("x", zeros, false),
        padded("d", zeros, false), cut(name, false));
  }

  void read_learning() {
    Sequence values = take(Output::y, learned());
    if (values.empty()) values = take(Output::e, learned());
    if (values.empty() && can_use_squares()) values.real = take_squares(Output::e2);
    if (values.empty()) return;
    const Output name = reading_.sets.back();
    for (std::size_t n = 0; n < values.size(); ++n) {
      const Complex error = name == Output::e2 ? std::sqrt(values.real[n]) : values[n];
      predict(n, name == Output::y ? values[n] : target_at(n) - error);
    }
    reading_.looks_single = fits_single_precision(values);
  }

  // A square has lost its sign, so it tells nothing of the distance from anything but d.
  [[nodiscard]] bool can_use_squares() const {
    const pipeline::Samples& samples = *trial_.samples;
    if (!(samples.layout().has_truth() && !trial_.ignores_truth) && !samples.withholds_any())
      return true;
    if (is_holdout() || !arrays_.contains(Output::e2)) return false;
    refuse_answer(fmt::format(
        "e2 is the error against d, but here {}. That needs predictions: set y or e",
        samples.withholds_any() ? "d has stand-ins for wild values, and the real ones are scored"
                                : "the score is against the truth"));
  }

  void check_has_score() const {
    if (is_holdout()) {
      if (reading_.has(Output::y_test) || reading_.has(Output::test_mse)) return;
      if (reading_.has(Output::msd) && !reading_.has(Output::y) && !reading_.has(Output::e)) return;
      refuse_answer(
          "this protocol scores a frozen model on test samples, and the call sets neither y_test, "
          "its predictions for X_test, nor test_mse");
    }
    if (reading_.has_scored_predictions(trial_.split) || reading_.has(Output::msd)) return;
    refuse_answer(arrays_.contains(Output::y_test) || arrays_.contains(Output::test_mse)
                      ? R"(y_test and test_mse need a test set, so kind = "holdout" in [protocol])"
                      : "the call sets none of y, e, e2 and msd. It must assign one itself, as in "
                        "y = f(x, d)");
  }

  // NaN from the start and numbers later is padding, and no divergence.
  void check_starts_in_time() const {
    const Split& split = trial_.split;
    std::size_t gaps = 0;
    while (gaps < split.samples && reading_.lacks(gaps)) ++gaps;
    if (is_holdout() || gaps == split.samples || gaps <= split.first_scored) return;
    refuse_answer(fmt::format(
        "{} is NaN for the first {} samples, but {} scores all from sample {} on; raise skip in "
        "[protocol]",
        base::to_string(reading_.sets[0]), gaps, trial_.is_draw ? "tuning" : "the protocol",
        trial_.split.first_scored));
  }

  const Trial& trial_;
  const host::Signals& signals_;
  const Target& target_;
  std::map<Output, host::Array> arrays_;
  Reading reading_;
};

}  // namespace

bool Reading::has_scored_predictions(const Split& split) const {
  if (split.is_holdout()) return has(Output::y_test);
  return has(Output::y) || has(Output::e) || has(Output::e2);
}

host::Signals gather_signals(const Trial& trial) {
  const host::Call& call = *trial.plugin->call();
  const host::Form form = schedule::shape_of(trial.samples->layout());
  host::Signals signals{.length = form.length(),
                        .columns = call.reads_all_inputs() ? form.length() : 1,
                        .parts = form.parts(),
                        .targets = std::vector<Target>(form.targets()),
                        .wants_weights = find_observation<WeightError>(trial) != nullptr};
  deal_out(trial.true_weights, form.dimension, signals.targets, &Target::true_weights);
  pipeline::Block block = read_samples(trial, false, signals);
  signals.inputs = std::move(block.inputs);
  deal_out(std::move(block.targets), form.parts(), signals.targets, &Target::learned);
  if (!call.reads_test_set()) return signals;
  block = read_samples(trial, true, signals);
  signals.test_inputs = std::move(block.inputs);
  if (call.reads(host::Given::test_targets))
    deal_out(std::move(block.targets), form.parts(), signals.targets, &Target::tested);
  return signals;
}

std::vector<Reading> make_call(const Trial& trial, const host::Signals& signals) {
  std::vector<host::Answer> answers = trial.plugin->call()->make(trial.values, trial.seed, signals);
  std::vector<Reading> readings;
  for (std::size_t k = 0; k < answers.size(); ++k) {
    readings.push_back(
        AnswerReader(trial, signals, signals.targets[k], std::move(answers[k])).read());
    if (readings[k].sets != readings[0].sets)
      refuse_answer("the call runs once for each target, and must set the same names for all");
  }
  return readings;
}

}  // namespace kafbench::trial
