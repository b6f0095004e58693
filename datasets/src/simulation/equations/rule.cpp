#include "rule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <datasets/moments.hpp>

namespace kafbench::datasets {
namespace {

// Beyond this, a sum of squared errors would overflow, and the algorithms would get the blame.
constexpr double largest_value = 1e150;

// A draw or an index that is refused gives NaN, and no error yet: it may be in the branch that is
// not taken.
double draw_or_look_up(const Step& step, std::size_t row, double a, double b) {
  if (step.list) return step.list->at(a);
  Dice dice(step.key, row);
  return step.law->admits(a, b) ? step.law->draw(dice, a, b) : no_value;
}

// `argument(i)` is the value of the step's argument i.
Complex complex_value(const Step& step, std::size_t row, const auto& argument) {
  if (step.function != nullptr)
    return (*step.function)({argument(0), argument(2)}, {argument(1), argument(3)});
  Dice dice(step.key, row);
  return step.law->admits(argument(0), argument(1)) ? step.law->draw_complex(dice, argument(0))
                                                    : Complex(no_value, no_value);
}

// Out of line, it leaves the loop of a real recursion as short as it can be.
[[gnu::noinline]] void take_complex_step(const Step& step, std::size_t row) {
  const Complex value =
      complex_value(step, row, [&](std::size_t i) { return *step.arguments.at(i); });
  *step.result = value.real();
  *step.imaginary = value.imag();
}

void take_steps(const std::vector<Step>& steps, std::size_t row) {
  for (const Step& step : steps) {
    if (step.formula) {
      *step.result = step.formula->evaluate();
    } else if (step.imaginary == nullptr) {
      *step.result = draw_or_look_up(step, row, *step.arguments[0], *step.arguments[1]);
    } else {
      take_complex_step(step, row);
    }
  }
}

// What a slot holds in each of several rows.
class SlotValues {
 public:
  SlotValues(const double* slot, const SlotRows& rows)
      : first_(rows.contains(slot) ? rows.at(slot) : slot), stride_(first_ != slot ? 1 : 0) {}

  double operator[](std::size_t row) const { return first_[row * stride_]; }

 private:
  const double* first_;
  std::size_t stride_;
};

// Each step's results go into a new vector at the end of `store`.
void take_steps(const std::vector<Step>& steps, std::size_t first, std::size_t count,
                SlotRows& rows, std::deque<std::vector<double>>& store) {
  for (const Step& step : steps) {
    std::vector<double>& results = store.emplace_back(count);
    rows[step.result] = results.data();
    if (step.formula) {
      step.formula->evaluate(rows, results);
      continue;
    }
    const auto of = [&](std::size_t i) { return SlotValues(step.arguments.at(i), rows); };
    const std::array arguments{of(0), of(1), of(2), of(3)};
    if (step.imaginary == nullptr) {
      for (std::size_t i = 0; i < count; ++i)
        results[i] = draw_or_look_up(step, first + i, arguments[0][i], arguments[1][i]);
      continue;
    }
    std::vector<double>& imaginary = store.emplace_back(count);
    rows[step.imaginary] = imaginary.data();
    for (std::size_t i = 0; i < count; ++i) {
      const Complex value =
          complex_value(step, first + i, [&](std::size_t k) { return arguments.at(k)[i]; });
      results[i] = value.real();
      imaginary[i] = value.imag();
    }
  }
}

bool are_usable(const double* values, std::size_t count) {
  return std::all_of(values, values + count,
                     [](double value) { return std::abs(value) <= largest_value; });
}

double variance_of(const std::vector<double>& values) {
  Moments moments;
  for (const double value : values) {
    if (!std::isnan(value)) moments.add(value);
  }
  return moments.variance();
}

std::string describe_bad_index(const NamedList& list, double index) {
  return fmt::format("{0} needs a whole index, from {0}[0] to {0}[{1}], and is given {2}",
                     list.name, list.values.size() - 1, index);
}

[[noreturn]] void blame_value(const Rule& rule, double value, std::size_t row) {
  if (!std::isnan(value)) {
    throw EquationFault(0,
                        fmt::format("{} overflows in row {}, where it is {:g}; the system may be "
                                    "unstable, divide by 0 or take the logarithm of 0",
                                    rule.name, row, value));
  }
  for (const auto* steps : {&rule.each_run, &rule.timed, &rule.each_row}) {
    for (const Step& step : *steps) {
      if (step.law == nullptr && !step.list) continue;
      const auto [a, b] = std::pair(*step.arguments[0], *step.arguments[1]);
      if (std::isunordered(a, b) ||
          (step.list ? !std::isnan(step.list->at(a)) : step.law->admits(a, b)))
        continue;
      throw EquationFault(step.at, fmt::format("{} is undefined in row {}: {}", rule.name, row,
                                               step.list ? describe_bad_index(*step.list, a)
                                                         : describe_refusal(*step.law, a, b)));
    }
  }
  throw EquationFault(0, fmt::format("{} is undefined in row {}, as after 0/0, an overflow, or the "
                                     "root or logarithm of a negative number",
                                     rule.name, row));
}

}  // namespace

// As for a fixed index, rounding in such as 0.1*30 is forgiven.
double NamedList::at(double index) const {
  const double whole = std::round(index);
  const bool is_item =
      std::abs(index - whole) < 1e-6 && whole >= 0 && whole < static_cast<double>(values.size());
  return is_item ? values[static_cast<std::size_t>(whole)] : no_value;
}

std::string describe_refusal(const Law& law, double a, double b) {
  return fmt::format("{}({}) needs {}, and is given {:g}{}", law.name, law.parameters,
                     law.condition, a, law.arguments == 2 ? fmt::format(" and {:g}", b) : "");
}

void Rule::fail(const EquationFault& fault) const {
  const auto is_continuation = [](unsigned char byte) { return (byte & 0xC0U) == 0x80U; };
  const auto characters = [&](std::string_view text) {
    return text.size() - std::ranges::count_if(text, is_continuation);
  };
  std::string text = equation.text;
  std::ranges::replace_if(
      text, [](unsigned char byte) { return byte < ' '; }, ' ');
  const std::size_t at = std::min(fault.at(), text.size());
  // A long equation is shown around the fault.
  std::size_t first = at > 120 ? at - 60 : 0;
  std::size_t end = std::min(text.size(), at + 120);
  while (first > 0 && is_continuation(text[first])) --first;
  while (end < text.size() && is_continuation(text[end])) ++end;
  const std::string before = (first > 0 ? "…" : "") + text.substr(first, at - first);
  throw DataError(fmt::format(
      "{}{}in the equation{}{}: {}\n    {}{}{}\n    {}^", equation.place,
      equation.place.empty() ? "" : ": ", name.empty() ? "" : " for " + name,
      at == 0 ? "" : fmt::format(", at character {}", characters(text.substr(0, at)) + 1),
      fault.what(), before, text.substr(at, end - at), end < text.size() ? "…" : "",
      std::string(characters(before), ' ')));
}

void Rule::start_run(const Table& table, std::uint64_t seed, Part part) {
  std::uint64_t own = Dice(seed, 0).bits();
  for (const unsigned char byte : name) own = Dice(own, byte).bits();
  for (auto* steps : {&each_run, &each_row}) {
    for (Step& step : *steps) step.key = Dice(own, 256 + step.ordinal).bits();
  }
  if (part == Part::test) {
    for (Step& step : each_row) step.key = Dice(step.key, UINT64_MAX).bits();
  }
  std::map<std::size_t, double> variances;
  for (const Use& use : uses) {
    if (!use.is_variance) continue;
    const Column& signal = table.columns[use.column];
    if (!variances.contains(use.column))
      variances[use.column] = variance_of(signal.values) + variance_of(signal.imaginary);
    *use.slot = variances[use.column];
  }
  take_steps(each_run, 0);
}

void Rule::tell_time() const { take_steps(timed, 0); }

void Rule::compute(Table& table, std::size_t row) const {
  double& value = table.columns[column].values[row];
  if (row < initial.size()) {
    value = initial[row];
    if (imaginary != nullptr) table.columns[column].imaginary[row] = 0;
    return;
  }
  bool is_missing = false;
  for (const Use& use : uses) {
    if (use.slot == nullptr || use.is_variance) continue;
    *use.slot = use.lag > row ? 0 : table[use.lane()][row - use.lag];
    is_missing = is_missing || std::isnan(*use.slot);
  }
  take_steps(each_row, row);
  value = is_missing ? no_value : *result;
  if (!is_missing && !(std::abs(value) <= largest_value)) blame_value(*this, value, row);
  if (imaginary == nullptr) return;
  if (!is_missing && !(std::abs(*imaginary) <= largest_value)) blame_value(*this, *imaginary, row);
  table.columns[column].imaginary[row] = is_missing ? no_value : *imaginary;
}

bool Rule::compute_rows(Table& table, std::size_t first, std::size_t count, const double* n) const {
  if (first < initial.size()) return false;
  SlotRows rows;
  for (const Use& use : uses) {
    if (use.slot == nullptr || use.is_variance) continue;
    if (use.column == column || use.lag > first) return false;
    rows[use.slot] = &table[use.lane()][first - use.lag];
    if (!are_usable(rows[use.slot], count)) return false;
  }
  std::deque<std::vector<double>> store;
  if (n != nullptr) {
    std::vector<double>& counts = store.emplace_back(count);
    for (std::size_t i = 0; i < count; ++i) counts[i] = static_cast<double>(first + i);
    rows[n] = counts.data();
    take_steps(timed, first, count, rows, store);
  }
  take_steps(each_row, first, count, rows, store);
  const auto rows_of = [&](const double* slot) {
    return rows.contains(slot) ? rows.at(slot) : store.emplace_back(count, *slot).data();
  };
  const double* values = rows_of(result);
  if (!are_usable(values, count)) return false;
  if (imaginary != nullptr) {
    const double* parts = rows_of(imaginary);
    if (!are_usable(parts, count)) return false;
    std::copy_n(parts, count, &table.columns[column].imaginary[first]);
  }
  std::copy_n(values, count, &table.columns[column].values[first]);
  return true;
}

}  // namespace kafbench::datasets
