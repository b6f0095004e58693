// The data and the comparisons that the checks share.
#pragma once

#include <conformance/checks.hpp>
#include <host/model.hpp>

namespace kafbench::conformance {

/// The values in an input, whether they are real or complex.
inline constexpr std::size_t dimension = 3;
inline constexpr std::size_t length = 400;

/// Samples whose scale is about 1.
struct Stream {
  host::Form form;
  std::vector<double> inputs;
  std::vector<double> targets;

  /// They are the lags of one signal if its plugin needs that.
  explicit Stream(const Subject& subject, std::uint64_t seed = 1, std::size_t samples = length);

  /// Makes each input after the first its own first value, and then the input before.
  void make_delay_line();

  [[nodiscard]] std::size_t samples() const { return targets.size() / form.outputs; }
  [[nodiscard]] std::span<const double> inputs_from(std::size_t first) const {
    return std::span(inputs).subspan(first * form.dimension);
  }
};

/// What a model answered for consecutive samples of a stream. A number that it did not write is
/// NaN.
struct Predictions {
  host::Form form;
  std::size_t first;  ///< the sample that they start with
  std::vector<double> numbers;

  Predictions(const host::Form& of, std::size_t first_sample, std::size_t end);

  /// Those of the samples before `end`.
  [[nodiscard]] Predictions up_to(std::size_t end) const;
  /// Such as "the prediction for sample 7", for one of the numbers.
  [[nodiscard]] std::string describe(std::size_t index, const char* noun = "prediction") const;
};

/// With the default parameters.
std::unique_ptr<host::Model> make_model(const Subject& subject, double scale = 1,
                                        std::uint64_t seed = 1);

/// Learns the samples from `first` up to `end`, in blocks of at most `block`.
Predictions learn(host::Model& model, const Stream& stream, std::size_t first, std::size_t end,
                  std::size_t block = length);

/// All of the stream, on a new model, in one block.
Predictions learn_all(const Subject& subject, const Stream& stream);

/// Each throws with `context`, the first sample at fault and its values. `expected` must cover the
/// samples of `found`.
void require_same(const Predictions& found, const Predictions& expected, std::string_view context);
void require_finite(const Predictions& predictions, std::string_view context);

// The checks that have files of their own.
Finding check_ranges(const Subject& subject);
Finding check_delay_line(const Subject& subject);
Finding check_hard_inputs(const Subject& subject);
Finding check_imaginary_parts(const Subject& subject);
Finding check_each_output(const Subject& subject);

}  // namespace kafbench::conformance
