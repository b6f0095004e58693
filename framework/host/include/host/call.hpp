// Published code, run through a call that the user writes.
//
// Most authors release a function over the whole signal, each with its own order of arguments:
//
//   call = "[w, y] = my_nlms(x, d, mu, L)"
//
// Such code makes no Model. It is given all of a trial's samples under fixed names, runs once, and
// leaves its answers under other fixed names. docs/calls.md has the two tables.
// With several targets it runs once for each.
#pragma once

#include <base/fields.hpp>
#include <complex>
#include <host/parameter.hpp>
#include <map>
#include <span>

namespace kafbench::host {

/// What a call can be given, beside its sizes, its seed and its parameters.
enum class Given { inputs, signal, targets, test_inputs, test_signal, test_targets, true_weights };
/// What it can set. Of the first three, only the first that it sets is read.
enum class Output { y, e, e2, y_test, test_mse, msd, w, atoms };

/// The numbers behind what is Given.
struct Signals {
  /// What differs between the runs for several targets.
  struct Target {
    std::vector<double> learned;
    std::vector<double> tested;        ///< empty unless the call names them
    std::vector<double> true_weights;  ///< the same. If they change, a row for each sample.
  };

  std::size_t length = 0;  ///< the values in an input
  /// Of each sample: all its inputs, or only the first for a call that reads no more. A long filter
  /// on a recording would otherwise take gigabytes.
  std::size_t columns = 0;
  std::size_t parts = 1;  ///< the numbers in every value here: 2 on complex data, see Form
  std::vector<double> inputs;
  std::vector<double> test_inputs;
  std::vector<Target> targets;
  bool wants_weights = false;  ///< Output::w is of use
};

/// Values that may be complex. A signal can be long, so real ones take no room for their zeros.
struct Sequence {
  std::vector<double> real;
  std::vector<double> imaginary;  ///< beside those, or else empty

  /// From numbers that have so many parts for each value.
  static Sequence of(std::span<const double> numbers, std::size_t parts);

  [[nodiscard]] std::size_t size() const { return real.size(); }
  [[nodiscard]] bool empty() const { return real.empty(); }
  std::complex<double> operator[](std::size_t n) const {
    return {real[n], imaginary.empty() ? 0 : imaginary[n]};
  }

  void serialize(auto& archive) { archive(real, imaginary); }
};

/// One Output, as the call left it.
struct Array {
  std::size_t rows = 0;
  /// In no fixed order, unless it is a row or a column. Only predictions, errors and weights may be
  /// complex, and only on complex data.
  Sequence values;

  [[nodiscard]] bool is_vector() const { return rows == 1 || rows == values.size(); }
};

struct Answer {
  std::map<Output, Array> arrays;
  double seconds = 0;  ///< of the processor, in the call alone
};

class Call {
 public:
  virtual ~Call() = default;

  /// Whether its text names this.
  [[nodiscard]] virtual bool names(std::string_view variable) const = 0;
  [[nodiscard]] bool reads(Given name) const;
  [[nodiscard]] bool reads_all_inputs() const {
    return reads(Given::inputs) || reads(Given::test_inputs);
  }
  [[nodiscard]] bool reads_test_set() const {
    return reads(Given::test_inputs) || reads(Given::test_signal) || reads(Given::test_targets);
  }

  /// An answer for each target. Throws ModelError.
  [[nodiscard]] virtual std::vector<Answer> make(const Values& values, std::uint64_t seed,
                                                 const Signals& signals) const = 0;
};

/// Whether a call is given something of this name, or is to set it.
bool is_reserved_for_calls(std::string_view name);

}  // namespace kafbench::host

template <>
inline constexpr std::array kafbench::base::spellings<kafbench::host::Given>{
    "X", "x", "d", "X_test", "x_test", "d_test", "w_true"};
template <>
inline constexpr std::array kafbench::base::spellings<kafbench::host::Output>{
    "y", "e", "e2", "y_test", "test_mse", "msd", "w", "atoms"};
