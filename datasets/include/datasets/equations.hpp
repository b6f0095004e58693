// A system, written as its paper writes it:
//
//   x = normal(0, 1)
//   c = tanh(x + 0.5*x[n-1])
//   d = c + noise(c, 20)
//
// Each variable becomes a column, which is complex if its equation has a complex operand that no
// function such as abs makes real. docs/experiments.md gives the language.
#pragma once

#include <cstdint>
#include <datasets/table.hpp>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <span>

namespace kafbench::datasets {

struct Equation {
  std::string text;
  std::string place;  ///< with which messages about it start, such as "wiener.toml:7"
};

struct Constant {
  std::vector<double> values;
  bool is_list = false;
  std::vector<double> imaginary;  ///< beside the values, if it is complex
};
using Constants = std::map<std::string, Constant>;

/// Whether it has such as x^3^2, which groups to the right here and to the left in MATLAB.
bool chains_powers(const Equation& equation);

/// The first rows of some variables, in place of their equations. They are real.
using InitialRows = std::map<std::string, std::vector<double>>;

/// Equations that have been checked, and can be run. It computes in place, so it serves one caller
/// at a time.
class System {
 public:
  /// They may use the columns of `given`. Throws DataError, with the equation and the place in it.
  System(const std::vector<Equation>& equations, const Constants& constants,
         const InitialRows& initial, const Table& given);
  System(const System&) = delete;
  System& operator=(const System&) = delete;
  ~System();

  [[nodiscard]] std::vector<std::string> variables() const;
  /// Columns count as in the table that simulate() returns.
  [[nodiscard]] bool is_complex(std::size_t column) const;
  [[nodiscard]] bool uses_constant(const std::string& name) const;
  /// Row n of `column` is computed from rows up to n − lag of `source`. Empty if from none.
  [[nodiscard]] std::optional<std::size_t> least_lag(std::size_t column, std::size_t source) const;

  /// `given`, which has the constructor's columns and `rows` rows, with a column for each variable.
  /// A draw depends only on the seed, its variable's name, its position in the equation and the
  /// row. Throws DataError if a value overflows or is undefined.
  Table simulate(Table given, std::size_t rows, std::uint64_t seed, Part part = Part::training);

  /// The rows at which n, used as a number, switches the system. Empty if it drifts instead.
  std::vector<std::size_t> changes(std::size_t rows);
  /// Whether a column follows n from row to row, as sin(0.1*n) does, and not by a few switches.
  bool drifts(std::size_t column, std::size_t rows);

  /// Whether a column is computed from its own past.
  [[nodiscard]] bool is_recursive(std::size_t column) const;

  /// Computes the rows of `run` from `first_row` on again, with the same draws, for the system that
  /// is in force at each of `moments`: with n held there wherever it is used as a number, and the
  /// columns of `held` at their values there. `visit` gets each table, or null if the system is
  /// that of the moment before.
  void replay(const Table& run, std::uint64_t seed, std::size_t first_row,
              std::span<const std::size_t> moments, const std::set<std::size_t>& held,
              const std::function<void(const Table*)>& visit);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace kafbench::datasets
