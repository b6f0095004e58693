// An equation, ready to run.
#pragma once

#include <array>
#include <datasets/equations.hpp>

#include "complex_functions.hpp"
#include "formula.hpp"
#include "laws.hpp"
#include "tokens.hpp"

namespace kafbench::datasets {

/// How often a value can change. `time` is for what depends on n and on fixed numbers alone.
enum class Pace { fixed, run, time, row };

/// A list among the constants, for an index that is computed.
struct NamedList {
  std::string name;
  std::vector<double> values;

  /// NaN if it has no such item.
  [[nodiscard]] double at(double index) const;
};

/// Fills one slot, by a formula, by a draw or from a list; or two, with the parts of a complex draw
/// or of a complex function.
struct Step {
  double* result;
  std::unique_ptr<Formula> formula;
  const Law* law = nullptr;
  /// A function has four: the real parts of its two arguments, and then their imaginary parts.
  std::array<const double*, 4> arguments{};
  std::size_t ordinal = 0;                ///< among the draws of its equation
  std::size_t at = 0;                     ///< in the equation's text
  std::uint64_t key = 0;                  ///< of its dice, in this run
  std::shared_ptr<const NamedList> list;  ///< its index is the first argument
  const ComplexFunction* function = nullptr;
  double* imaginary = nullptr;  ///< set if it fills two slots
};

/// Where an equation names a column.
struct Use {
  std::size_t column;
  std::size_t lag;
  std::size_t at;
  bool is_variance = false;   ///< noise() takes that of the whole run
  double* slot = nullptr;     ///< null for a variable that keeps one value, which has its own
  bool is_imaginary = false;  ///< a complex column has a use for each part

  [[nodiscard]] Lane lane() const { return {column, is_imaginary}; }
};

struct Rule {
  Equation equation;
  std::string name;
  std::size_t column = 0;
  std::vector<double> initial;

  std::vector<Use> uses;
  std::vector<Step> each_run;
  std::vector<Step> timed;
  std::vector<Step> each_row;
  /// The values through which alone n, as a number, reaches the result, such as that of n < 500.
  std::vector<const double*> clocks;
  const double* result = nullptr;
  std::size_t result_slot = 0;        ///< its number
  const double* imaginary = nullptr;  ///< beside the result, if that is complex
  std::optional<std::size_t> imaginary_slot;
  Pace pace = Pace::row;

  /// Throws DataError, which shows the equation and points at the fault.
  [[noreturn]] void fail(const EquationFault& fault) const;

  /// Before the first row of a run. `table` has all rows of the columns whose variance it needs.
  void start_run(const Table& table, std::uint64_t seed, Part part = Part::training);
  /// Sets the clocks, from the slot for n.
  void tell_time() const;
  /// Writes one row of its column. Throws EquationFault if that is not a usable number, unless it
  /// rests on a missing value, and so is missing too.
  void compute(Table& table, std::size_t row) const;
  /// The same for several rows at once, and far faster. `n` is the slot for n, or null if that is
  /// held and the clocks are set. Returns false, with nothing written, if any row needs compute():
  /// for its own past, a row before the first, a missing value or a fault.
  bool compute_rows(Table& table, std::size_t first, std::size_t count, const double* n) const;
};

/// Why a law cannot take these arguments.
std::string describe_refusal(const Law& law, double a, double b);

}  // namespace kafbench::datasets
