#include "translator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <base/names.hpp>
#include <cmath>
#include <datasets/limits.hpp>
#include <numbers>

#include "operations.hpp"
#include "vocabulary.hpp"

namespace kafbench::datasets {
namespace {

[[noreturn]] void fail_at(const Token& token, const std::string& cause) {
  throw EquationFault(token.at, cause);
}

// The number of tokens up to and with the "=". The variable may be written x, x[n] or x(n).
std::size_t left_side_length(const std::vector<Token>& tokens) {
  const auto equals = std::ranges::find_if(tokens, [](const Token& one) { return one.is("="); });
  if (tokens[0].kind != Token::Kind::name || equals == tokens.end())
    fail_at(tokens[0], "it must start with a variable and =, as in x = normal(0, 1)");
  const auto length = static_cast<std::size_t>(equals - tokens.begin()) + 1;
  const bool names_row =
      length == 5 && tokens[2].text == "n" &&
      ((tokens[1].is("[") && tokens[3].is("]")) || (tokens[1].is("(") && tokens[3].is(")")));
  if (length != 2 && !names_row) {
    fail_at(tokens[1], fmt::format("the left side must be {0} or {0}[n]; write the right side in "
                                   "terms of earlier rows, such as {0}[n-1]",
                                   tokens[0].text));
  }
  return length;
}

class Translator {
 public:
  Translator(Rule& rule, Scope& scope)
      : rule_(rule),
        scope_(scope),
        tokens_(read_tokens(rule.equation.text)),
        next_(left_side_length(tokens_)),
        assembler_(scope.slots, rule) {}

  void translate() {
    Piece whole = expression();
    if (peek().kind != Token::Kind::end)
      fail_at(peek(), peek().is(",") ? "this comma is outside any function; decimals take a point"
                                     : "this bracket closes nothing");
    assembler_.finish(std::move(whole));
  }

 private:
  [[nodiscard]] const Token& peek() const { return tokens_[next_]; }

  const Token& take() {
    if (++scope_.tokens_read > limits::equation_tokens) {
      fail_at(peek(), fmt::format("with their sums written out, the equations pass the limit of {} "
                                  "names, numbers and signs",
                                  limits::equation_tokens));
    }
    return peek().kind == Token::Kind::end ? peek() : tokens_[next_++];
  }

  const Token& open_bracket() {
    if (++depth_ > limits::bracket_depth)
      fail_at(peek(), fmt::format("brackets may be at most {} deep", limits::bracket_depth));
    return take();
  }

  void close_bracket(const Token& opening) {
    const char* closing = opening.is("[") ? "]" : ")";
    if (peek().kind == Token::Kind::end) fail_at(opening, "this bracket is never closed");
    if (!peek().is(closing)) fail_at(peek(), fmt::format("\"{}\" should be here", closing));
    take();
    --depth_;
  }

  void take_comma(std::string_view usage) {
    if (!peek().is(",")) fail_at(peek(), fmt::format("write {}", usage));
    take();
  }

  // Operands and operators, up to a comma or a closing bracket.
  Piece expression() {
    std::vector<Operand> operands;
    const Token* before = nullptr;
    for (bool has_compared = false;; before = &binary_operator(has_compared)) {
      bool is_negative = false;
      while (peek().is("-") || peek().is("+")) is_negative = is_negative != take().is("-");
      operands.push_back({operand(), is_negative, before});
      const Token& token = peek();
      if (token.kind == Token::Kind::end || token.is(",") || token.is(")") || token.is("]")) break;
    }
    return apply_operators(assembler_, std::move(operands));
  }

  const Token& binary_operator(bool& has_compared) {
    const Token& token = take();
    if (token.is("=")) fail_at(token, "an equation has one =; to compare, write ==");
    if (token.kind != Token::Kind::symbol || operator_text(token.text).empty())
      fail_at(token, "an operator is missing before this; a product needs its *");
    const bool compares = token.text.find_first_of("<>=") != std::string::npos;
    if (compares && has_compared) fail_at(token, "comparisons do not chain; write a < x && x < b");
    has_compared = compares || (has_compared && !token.is("&&") && !token.is("||"));
    return token;
  }

  Piece operand() {
    if (peek().is("(")) return bracketed();
    const Token& token = take();
    if (token.kind == Token::Kind::number) return literal(token);
    if (token.kind == Token::Kind::column) return variable(token, find_given(token));
    if (token.kind != Token::Kind::name) fail_at(token, "a value is missing here");
    if (peek().is("(")) {
      if (std::optional<Piece> result = call(token)) return *result;
    }
    return named(token);
  }

  Piece imaginary_number(double size) {
    return assembler_.pair(assembler_.number(0), assembler_.number(size));
  }

  // Such as 2, or 2j.
  Piece literal(const Token& number) {
    const Token& unit = peek();
    if (unit.kind != Token::Kind::name || (unit.text != "j" && unit.text != "i") ||
        unit.at != number.at + number.text.size())
      return assembler_.number(number.value);
    if (is_suites_own(take().text)) {
      fail_at(unit,
              fmt::format("{1} is a name of your own here, so write {0}*{1} for a product, or "
                          "complex(0, {0}) for an imaginary number",
                          number.text, unit.text));
    }
    return imaginary_number(number.value);
  }

  // Such a name hides any that came with complex numbers, as it did before there were those.
  [[nodiscard]] bool is_suites_own(const std::string& name) const {
    return bound_.contains(name) || scope_.constants.contains(name) || find_exact(name);
  }

  Piece bracketed() {
    const Token& opening = open_bracket();
    Piece inner = expression();
    close_bracket(opening);
    return assembler_.enclose(std::move(inner));
  }

  Piece named(const Token& token) {
    const std::string& name = token.text;
    if (name == "n") ++uses_of_n_;
    if (const auto bound = bound_.find(name); bound != bound_.end())
      return assembler_.number(bound->second);
    if (name == "n") return Assembler::in_slot(0, Pace::time);
    if (const auto found = scope_.constants.find(name); found != scope_.constants.end())
      return constant(token, found->second);
    if ((name == "pi" || name == "π") && !find_exact(name))
      return assembler_.number(std::numbers::pi);
    if (name == "j" && !find_exact(name)) return imaginary_number(1);
    return variable(token, find_column(token));
  }

  [[nodiscard]] std::optional<std::size_t> find_exact(const std::string& name) const {
    const auto rule = std::ranges::find(scope_.rules, name, &Rule::name);
    if (rule != scope_.rules.end()) return rule->column;
    const std::vector<Column>& columns = scope_.given.columns;
    const auto column = std::ranges::find(columns, name, &Column::name);
    return column == columns.end() ? std::nullopt : std::optional(column - columns.begin());
  }

  [[nodiscard]] std::size_t find_given(const Token& token) const {
    try {
      const std::size_t index = scope_.given.find(token.text, "the data");
      const std::string& fault = scope_.given.columns[index].fault;
      if (!fault.empty()) fail_at(token, fault);
      return index;
    } catch (const DataError& error) {
      fail_at(token, error.what());
    }
  }

  // Case counts, since papers use x and X for different things.
  [[nodiscard]] std::size_t find_column(const Token& token) const {
    if (const auto column = find_exact(token.text))
      return *column < scope_.given.columns.size() ? find_given(token) : *column;
    std::vector<std::string> known;
    for (const Rule& rule : scope_.rules) known.push_back(rule.name);
    for (const auto& entry : scope_.constants) known.push_back(entry.first);
    for (const Column& column : scope_.given.columns) {
      const bool is_plain = column.name.find_first_of(" ()[]-+/.%") == std::string::npos &&
                            column.name.find_first_of("0123456789") != 0;
      known.push_back(is_plain ? column.name : '`' + column.name + '`');
    }
    const std::vector<std::string> callable = callable_names();
    if (std::ranges::count(callable, token.text) > 0)
      fail_at(token, fmt::format("{0} is a function; write {0}(…)", token.text));
    if (peek().is("(")) {
      fail_at(token, fmt::format("there is no function \"{}\"; {}", token.text,
                                 base::suggest(token.text, callable)));
    }
    if (token.text == "i")
      fail_at(token, "there is no variable or constant \"i\"; the imaginary unit is j");
    fail_at(token,
            fmt::format("there is no variable or constant \"{}\"; {}", token.text,
                        token.text == "e" && peek().is("^") ? "for a power of e, write exp(…)"
                                                            : base::suggest(token.text, known)));
  }

  Piece constant(const Token& token, const Constant& found) {
    if (find_exact(token.text)) {
      fail_at(token,
              fmt::format("{} is both a constant and a column; rename the constant", token.text));
    }
    scope_.used_constants.insert(token.text);
    if (!found.is_list) return item_of(found, 0);
    const std::string usage =
        fmt::format("{0} is a list, so it needs a whole index, from {0}[0] to {0}[{1}]", token.text,
                    std::ssize(found.values) - 1);
    if (!peek().is("[")) fail_at(token, usage);
    const Piece inner = bracketed();
    if (inner.pace != Pace::fixed) return look_up(token, found, inner);
    const double index = whole_number(inner, token, usage);
    if (index < 0 || index >= static_cast<double>(found.values.size()))
      fail_at(token, fmt::format("{}, and has {}", usage, index));
    return item_of(found, static_cast<std::size_t>(index));
  }

  Piece item_of(const Constant& constant, std::size_t index) {
    Piece real = assembler_.number(constant.values.at(index));
    if (constant.imaginary.empty()) return real;
    return assembler_.pair(real, assembler_.number(constant.imaginary.at(index)));
  }

  Piece look_up(const Token& token, const Constant& constant, const Piece& inner) {
    require_real(inner, token, "an index");
    const Piece index = assembler_.settle(inner);
    const auto among = [&](const std::vector<double>& part) {
      auto& list = scope_.lists[&part];
      if (!list) list = std::make_shared<const NamedList>(NamedList{token.text, part});
      return assembler_.look_up(list, index, token.at);
    };
    Piece real = among(constant.values);
    return constant.imaginary.empty() ? real : assembler_.pair(real, among(constant.imaginary));
  }

  double whole_number(const Piece& piece, const Token& token, const std::string& usage) {
    if (piece.is_complex()) fail_at(token, usage + "; this is complex");
    const double value = piece.pace == Pace::fixed ? assembler_.value_of(piece) : no_value;
    if (!(std::abs(value - std::round(value)) < 1e-6 && std::abs(value) < 1e15))
      fail_at(token, usage);
    return std::round(value);
  }

  Piece variable(const Token& token, std::size_t column) {
    if (peek().is("(") && is_complex_word(token.text) && !follows_row()) {
      fail_at(token, fmt::format("your own {0} hides the function {0}(…); give it another name",
                                 token.text));
    }
    Use use{column, peek().is("[") || peek().is("(") ? lag(token) : 0, token.at};
    const std::size_t given = scope_.given.columns.size();
    if (use.lag == 0 && column >= given && column < rule_.column &&
        scope_.rules[column - given].pace <= Pace::run) {
      const Rule& steady = scope_.rules[column - given];
      rule_.uses.push_back(use);
      Piece piece = Assembler::in_slot(steady.result_slot, steady.pace);
      piece.imaginary = steady.imaginary_slot;
      return piece;
    }
    Piece real = assembler_.read(use);
    if (!scope_.complex_columns.contains(column)) return real;
    use.is_imaginary = true;
    return assembler_.pair(real, assembler_.read(use));
  }

  // Whether the bracket that opens here has n in it, as a lag must.
  [[nodiscard]] bool follows_row() const {
    std::size_t depth = 0;
    for (const Token& token : std::span(tokens_).subspan(next_)) {
      if (token.kind == Token::Kind::name && token.text == "n") return true;
      depth += token.is("(") ? 1 : 0;
      if (token.is(")") && --depth == 0) break;
    }
    return false;
  }

  // The index is read for three values of n, which shows whether it is n less a fixed number.
  std::size_t lag(const Token& token) {
    const std::string usage =
        fmt::format("a row is n less a fixed whole number, as in {0}[n-1]{1}", token.text,
                    peek().is("(") ? "; a product needs its *" : "");
    const std::size_t start = next_;
    if (bound_.contains("n")) fail_at(token, "a variable cannot be used inside an index");
    std::set<double> lags;
    for (const double n : {0.0, 1.0, 0x1p30}) {
      next_ = start;
      uses_of_n_ = 0;
      bound_["n"] = n;
      lags.insert(n - whole_number(bracketed(), tokens_[start], usage));
    }
    bound_.erase("n");
    const double found = *lags.begin();
    if (lags.size() > 1 || uses_of_n_ != 1) fail_at(tokens_[start], usage);
    if (found < 0) {
      fail_at(token,
              fmt::format("{}[n+{}] is in the future, and an equation sees only this row and "
                          "earlier ones; to put the target later or earlier than the "
                          "inputs, set horizon",
                          token.text, -found));
    }
    if (found > limits::equation_lag)
      fail_at(token, fmt::format("a lag may be at most {} rows", limits::equation_lag));
    return static_cast<std::size_t>(found);
  }

  std::vector<Piece> arguments() {
    const Token& opening = open_bracket();
    std::vector<Piece> all;
    for (bool more = !peek().is(")"); more; more = peek().is(",") && take().is(","))
      all.push_back(assembler_.enclose(expression()));
    close_bracket(opening);
    return all;
  }

  // Empty if it is no function.
  std::optional<Piece> call(const Token& token) {
    if (token.text == "once") return once(token);
    if (token.text == "noise") return noise(token);
    if (token.text == "sum") return sum(token);
    if (is_complex_word(token.text) && is_suites_own(token.text)) return std::nullopt;
    if (const auto law = std::ranges::find(laws(), token.text, &Law::name); law != laws().end())
      return draw(token, *law);
    const Function* function = find_function(token.text);
    if (function == nullptr) return std::nullopt;
    std::vector<Piece> given = arguments();
    if (function->arguments == 0 ? given.size() < 2 : given.size() != function->arguments) {
      constexpr std::array counts{"two or more arguments", "one argument", "two arguments",
                                  "three arguments"};
      fail_at(token, fmt::format("{} takes {}, and is given {}", token.text,
                                 counts.at(function->arguments), given.size()));
    }
    return apply_function(assembler_, token, std::move(given));
  }

  Piece draw(const Token& token, const Law& law) {
    std::vector<Piece> given = arguments();
    if (given.size() != law.arguments)
      fail_at(token, fmt::format("write {}({})", law.name, law.parameters));
    for (const Piece& argument : given)
      require_real(argument, token, "an argument of " + token.text);
    return assembler_.draw(law, std::move(given), draws_, token.at);
  }

  Piece once(const Token& token) {
    const Pace outside = std::exchange(draws_, Pace::run);
    Piece inner = bracketed();
    draws_ = outside;
    if (inner.pace > Pace::run) {
      fail_at(token,
              "once(…) holds for a whole run, so it cannot use n, or a variable that "
              "changes from row to row");
    }
    return inner;
  }

  Piece noise(const Token& token) {
    constexpr const char* usage = "noise(x, snr), where x is a variable's name and snr is in dB";
    const Token& opening = open_bracket();
    const Token& signal = take();
    if (signal.kind != Token::Kind::name && signal.kind != Token::Kind::column)
      fail_at(signal, fmt::format("write {}", usage));
    const std::size_t column =
        signal.kind == Token::Kind::name ? find_column(signal) : find_given(signal);
    if ((peek().is("[") || peek().is("(")) && lag(signal) > 0)
      fail_at(signal, fmt::format("write {}", usage));
    take_comma(usage);
    const Piece snr = assembler_.enclose(expression());
    require_real(snr, token, "the SNR");
    close_bracket(opening);
    const Piece variance = assembler_.read({column, 0, signal.at, true});
    const Piece ten = assembler_.number(10);
    const Piece deviation =
        assembler_.join({variance, ten, snr, ten}, {"sqrt(", "/", "^(", "/", "))"});
    const bool is_complex = scope_.complex_columns.contains(column);
    return assembler_.draw(
        noise_law(is_complex),
        is_complex ? std::vector{deviation} : std::vector{assembler_.number(0), deviation}, draws_,
        token.at);
  }

  // It is written out, so each term has its own lags and its own draws.
  Piece sum(const Token& token) {
    constexpr std::size_t longest_text = 4000;  // muParser takes 20,000 characters
    const std::string usage =
        "sum(k, first, last, term), where k is a new name, and first and last are fixed whole "
        "numbers in that order";
    const Token& opening = open_bracket();
    const Token& counter = take();
    if (counter.kind != Token::Kind::name || counter.text == "n" || is_suites_own(counter.text))
      fail_at(counter, "write " + usage);
    std::array<double, 2> ends{};
    for (double& end : ends) {
      take_comma(usage);
      end = whole_number(expression(), token, "write " + usage);
    }
    if (ends[1] < ends[0]) fail_at(token, "write " + usage);
    take_comma(usage);
    const std::size_t start = next_;
    const Token plus{Token::Kind::symbol, "+", token.at};
    std::optional<Piece> total;
    for (double& k = bound_[counter.text] = ends[0]; k <= ends[1]; k += 1) {
      next_ = start;
      Piece sum = assembler_.enclose(expression());
      if (total) sum = apply_operators(assembler_, {{*total}, {sum, false, &plus}});
      total = std::move(sum);
      if (total->text.size() > longest_text) total = assembler_.settle(*total);
    }
    bound_.erase(counter.text);
    close_bracket(opening);
    return assembler_.settle(total.value_or(Piece{}));
  }

  Rule& rule_;
  Scope& scope_;
  std::vector<Token> tokens_;
  std::size_t next_;
  Assembler assembler_;
  std::size_t depth_ = 0;
  std::map<std::string, double> bound_;  // the counters of sums, and n inside an index
  std::size_t uses_of_n_ = 0;
  Pace draws_ = Pace::row;
};

}  // namespace

std::string read_variable(const std::string& equation) {
  if (equation.size() > limits::equation_bytes) {
    throw EquationFault(0, fmt::format("it is longer than the limit of {} characters; split it, or "
                                       "use sum(…)",
                                       limits::equation_bytes));
  }
  const std::vector<Token> tokens = read_tokens(equation);
  left_side_length(tokens);
  return tokens[0].text;
}

void translate(Rule& rule, Scope& scope) { Translator(rule, scope).translate(); }

}  // namespace kafbench::datasets
