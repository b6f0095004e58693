#include "formula.hpp"

#include <muParserBase.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <vector>

namespace kafbench::datasets {
namespace {

// An undefined value must not pass for false, or the equation would hide it.
double as_truth(bool holds, double a, double b) {
  return std::isunordered(a, b) ? std::nan("") : (holds ? 1 : 0);
}

// With the divisor's sign, as in MATLAB and Python.
double modulo(double a, double b) {
  const double rest = std::fmod(a, b);
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

template <int Sign>
double extreme(const double* values, int count) {
  double found = values[0];
  for (const double value : std::span(values, count)) {
    if (std::isnan(value) || Sign * value > Sign * found) found = value;
  }
  return found;
}

constexpr auto unary_functions = std::to_array<std::pair<const char*, mu::fun_type1>>({
    {"abs", [](double x) { return std::abs(x); }},
    {"acos", [](double x) { return std::acos(x); }},
    {"acosh", [](double x) { return std::acosh(x); }},
    {"asin", [](double x) { return std::asin(x); }},
    {"asinh", [](double x) { return std::asinh(x); }},
    {"atan", [](double x) { return std::atan(x); }},
    {"atanh", [](double x) { return std::atanh(x); }},
    {"ceil", [](double x) { return std::ceil(x); }},
    {"cos", [](double x) { return std::cos(x); }},
    {"cosh", [](double x) { return std::cosh(x); }},
    {"erf", [](double x) { return std::erf(x); }},
    {"exp", [](double x) { return std::exp(x); }},
    {"floor", [](double x) { return std::floor(x); }},
    {"ln", [](double x) { return std::log(x); }},
    {"log", [](double x) { return std::log(x); }},
    {"log10", [](double x) { return std::log10(x); }},
    {"log2", [](double x) { return std::log2(x); }},
    {"not", [](double x) { return as_truth(x == 0, x, x); }},
    {"round", [](double x) { return std::round(x); }},
    {"sign", [](double x) { return as_truth(x > 0, x, x) - as_truth(x < 0, x, x); }},
    {"sin", [](double x) { return std::sin(x); }},
    {"sinh", [](double x) { return std::sinh(x); }},
    {"sqrt", [](double x) { return std::sqrt(x); }},
    {"tan", [](double x) { return std::tan(x); }},
    {"tanh", [](double x) { return std::tanh(x); }},
});

constexpr auto binary_functions = std::to_array<std::pair<const char*, mu::fun_type2>>({
    {"atan2", [](double y, double x) { return std::atan2(y, x); }},
    {"mod", modulo},
    {"pow", [](double x, double power) { return std::pow(x, power); }},
});

// In place of muParser's own, which take NaN for false. Number i is written #a, #b and so on.
struct Operator {
  std::string_view symbol;
  mu::fun_type2 apply;
  unsigned precedence;
};
constexpr auto own_operators = std::to_array<Operator>({
    {"<", [](double a, double b) { return as_truth(a < b, a, b); }, mu::prCMP},
    {"<=", [](double a, double b) { return as_truth(a <= b, a, b); }, mu::prCMP},
    {">", [](double a, double b) { return as_truth(a > b, a, b); }, mu::prCMP},
    {">=", [](double a, double b) { return as_truth(a >= b, a, b); }, mu::prCMP},
    {"==", [](double a, double b) { return as_truth(a == b, a, b); }, mu::prCMP},
    {"!=", [](double a, double b) { return as_truth(a != b, a, b); }, mu::prCMP},
    {"&&", [](double a, double b) { return a == 0 ? 0 : as_truth(b != 0, a, b); }, mu::prLAND},
    {"||", [](double a, double b) { return std::abs(a) > 0 ? 1 : as_truth(b != 0, a, b); },
     mu::prLOR},
    {"%", modulo, mu::prMUL_DIV},
});

// It is given only the functions that its text names, since a long sum makes thousands of these.
class Arithmetic final : public mu::ParserBase {
 public:
  explicit Arithmetic(Slots& slots) {
    DefineNameChars("0123456789abcdefghijklmnopqrstuvwxyz");
    DefineOprtChars("#abcdefghi");
    DefineInfixOprtChars("-");
    DefineInfixOprt(
        "-", +[](double x) { return -x; });
    // It would regroup products and sums, and so round otherwise than the equation says.
    EnableOptimizer(false);
    SetVarFactory([](const char* name,
                     void* all) { return &static_cast<Slots*>(all)->at(std::stoul(name + 1)); },
                  &slots);
  }

  void compile(const std::string& text) {
    const auto define = [&](const std::string& name, auto function) {
      if (text.find(name + '(') != std::string::npos) DefineFun(name, function);
    };
    ClearVar();
    for (const auto& [name, function] : unary_functions) define(name, function);
    for (const auto& [name, function] : binary_functions) define(name, function);
    define("min", extreme<-1>);
    define("max", extreme<1>);
    define(
        "if", +[](double test, double a, double b) {
          return std::isnan(test) ? test : (test != 0 ? a : b);
        });
    for (const Operator& own : own_operators) {
      const std::string name = operator_text(own.symbol);
      if (text.find(name) != std::string::npos) DefineOprt(name, own.apply, own.precedence);
    }
    SetExpr(text);
    Eval();  // the first evaluation parses it
  }

 private:
  void InitCharSets() override {}
  void InitFun() override {}
  void InitConst() override {}
  void InitOprt() override {}
};

// Each operand of the byte code's stack, for each of some rows.
class RowStack {
 public:
  explicit RowStack(std::size_t rows) : rows_(rows) {}

  void push(const double* slot, const SlotRows& varying) {
    if (const auto found = varying.find(slot); found != varying.end()) {
      entries_.insert(entries_.end(), found->second, found->second + rows_);
    } else {
      entries_.resize(entries_.size() + rows_, *slot);
    }
  }

  /// Replaces the last operands with `operation(first, stride)` of each row.
  template <class Operation>
  void apply(std::size_t operands, const Operation& operation) {
    double* first = &entries_[entries_.size() - operands * rows_];
    for (std::size_t row = 0; row < rows_; ++row) first[row] = operation(first + row, rows_);
    entries_.resize(entries_.size() - (operands - 1) * rows_);
  }

  template <class Operation>
  void combine(const Operation& operation) {
    apply(2, [&](const double* a, std::size_t stride) { return operation(a[0], a[stride]); });
  }

  void call(const mu::generic_callable_type& function, int count) {
    if (count == 1)
      return apply(
          1, [&](const double* a, std::size_t /*stride*/) { return function.call_fun<1>(*a); });
    if (count == 2) return combine([&](double a, double b) { return function.call_fun<2>(a, b); });
    // muParser marks a function of any number of arguments by a negative count.
    std::vector<double> arguments(std::abs(count));
    apply(arguments.size(), [&](const double* a, std::size_t stride) {
      if (count == 3) return function.call_fun<3>(a[0], a[stride], a[2 * stride]);
      for (std::size_t i = 0; i < arguments.size(); ++i) arguments[i] = a[i * stride];
      return function.call_multfun(arguments.data(), -count);
    });
  }

  [[nodiscard]] const std::vector<double>& entries() const { return entries_; }

 private:
  std::size_t rows_;
  std::vector<double> entries_;
};

}  // namespace

Formula::Formula(Slots& slots) : parser_(std::make_unique<Arithmetic>(slots)) {}
Formula::~Formula() = default;

void Formula::compile(const std::string& text) {
  try {
    static_cast<Arithmetic&>(*parser_).compile(text);
  } catch (const mu::ParserError& error) {
    throw std::invalid_argument(error.GetMsg());
  }
}

double Formula::evaluate() const { return parser_->Eval(); }

void Formula::evaluate(const SlotRows& rows, std::span<double> results) const {
  RowStack stack(results.size());
  for (const mu::SToken* token = parser_->GetByteCode().GetBase(); token->Cmd != mu::cmEND;
       ++token) {
    switch (token->Cmd) {
      case mu::cmVAR:
        stack.push(token->Val.ptr, rows);
        break;
      case mu::cmADD:
        stack.combine(std::plus());
        break;
      case mu::cmSUB:
        stack.combine(std::minus());
        break;
      case mu::cmMUL:
        stack.combine(std::multiplies());
        break;
      case mu::cmDIV:
        stack.combine(std::divides());
        break;
      case mu::cmPOW:
        stack.combine([](double a, double b) { return std::pow(a, b); });
        break;
      case mu::cmFUNC:
        stack.call(token->Fun.cb, token->Fun.argc);
        break;
      default:
        throw std::logic_error("muParser gave byte code that no equation needs");
    }
  }
  std::ranges::copy(stack.entries(), results.begin());
}

std::span<const Function> functions() {
  static const std::vector<Function> all = [] {
    std::vector<Function> listed{{"if", 3}, {"min", 0}, {"max", 0}};
    for (const auto& function : unary_functions) listed.push_back({function.first, 1});
    for (const auto& function : binary_functions) listed.push_back({function.first, 2});
    return listed;
  }();
  return all;
}

std::string operator_text(std::string_view symbol) {
  if (symbol.size() == 1 && symbol.find_first_of("+-*/^") == 0) return std::string(symbol);
  const auto* own = std::ranges::find(own_operators, symbol, &Operator::symbol);
  if (own == own_operators.end()) return "";
  return {'#', static_cast<char>('a' + (own - own_operators.begin()))};
}

}  // namespace kafbench::datasets
