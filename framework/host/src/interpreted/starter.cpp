// Authors name their arguments alike, so `nlms(u, d, M, step)` suggests `nlms(x, d, L, step)`. It
// is only a guess, which the user is asked to check. A driver outlines a file in JSON, as a list of
//
//   name, place ("nlms.py:3"), signature    text
//   arguments    each with a name, and whether it `has_default`
//   outputs      the names of what it returns, where those can be told
//   method       for a class: the outline of the method that takes the signals
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <host/starter.hpp>
#include <nlohmann/json.hpp>
#include <regex>

#include "script.hpp"

namespace kafbench::host {
namespace {

using Outline = nlohmann::json;

// Whatever its case and its underscores.
bool is_called(std::string name, const char* pattern) {
  std::erase(name, '_');
  return std::regex_match(name, std::regex(pattern, std::regex::icase));
}

constexpr const char* input_names =
    "[xu]n?|(train|data|arr)?(x|u|inputs?|features)(train|data|signal)?|signal|data|far(end)?|"
    "ref(erence)?";
constexpr const char* target_names =
    "[dy]n?|t|(train|data|arr)?(y|d|targets?|labels?|outputs?|des(ired)?)(train|data|signal)?|mic";
constexpr const char* order_names = "[mln]|(filter|num|n)?(order|taps|len(gth)?|size)|dim(ension)?";
constexpr const char* first_weight_names =
    "[wh](0|init(ial)?)|init(ial)?(w|weights|coeff?(icient)?s)";

class Guess {
 public:
  Guess(const Outline& function, Language language)
      : is_python_(language == Language::python),
        starter_{.place = function.at("place"), .signature = function.at("signature")} {
    const Outline method = function.value("method", Outline());
    for (const Outline& part : {function, method}) {
      for (const Outline& argument : part.is_null() ? Outline::array() : part.at("arguments")) {
        const std::string name = argument.at("name");
        // Beside an order in capitals, an m is more likely to be the step.
        if (is_called(name, order_names) && (order_.empty() || order_ == "m")) order_ = name;
        has_first_weights_ = has_first_weights_ || is_called(name, first_weight_names);
      }
    }
    std::string called = invocation(function);
    if (!method.is_null()) {
      starter_.call = "model = " + called + '\n';
      called = "model." + invocation(method);
    }
    starter_.call += results_of(method.is_null() ? function : method) + " = " + called;
  }

  [[nodiscard]] const Starter& starter() const { return starter_; }
  [[nodiscard]] int signals() const { return (has_input_ ? 1 : 0) + (has_target_ ? 1 : 0); }

 private:
  // Empty for an argument that is none of what a call is given.
  std::string given_for(const std::string& name) {
    if (is_called(name, "test(x|u|inputs?|data)|(x|u|inputs?)test")) {
      starter_.needs_test_set = true;
      return is_called(name, "testinput") && !is_python_ ? "X_test.'" : "X_test";
    }
    if (is_called(name, "test(y|d|targets?|labels?)|(y|d|targets?)test")) return "d_test";
    if (!has_input_ && is_called(name, input_names)) {
      has_input_ = true;
      // Liu, Príncipe and Haykin's code, which many follow, has a column for each sample.
      if (is_called(name, "traininput") && !is_python_) return "X.'";
      return !order_.empty() && std::islower(name[0]) != 0 ? "x" : "X";
    }
    if (!has_target_ && is_called(name, target_names)) {
      has_target_ = true;
      return "d";
    }
    if (name == order_) return "L";
    if (is_called(name, "(w|h)true|true(w|weights)") ||
        (has_first_weights_ && is_called(name, "[wh]o?"))) {
      has_true_weights_ = true;
      return "w_true";
    }
    if (is_called(name, first_weight_names) || is_called(name, "[wh]"))
      return is_python_ ? "np.zeros(L)" : "zeros(L, 1)";
    return name == "N" || name == "seed" ? name : "";
  }

  std::string parameter_for(std::string name) {
    if (is_reserved_for_calls(name)) name += "_value";
    std::string value = "1";
    if (is_called(name, "lam(b?da)?|forget.*")) value = "0.99";
    if (is_called(name, "eps(ilon)?|delta|reg.*")) value = "0.001";
    if (is_called(name, ".*kernel.*") && is_called(name, ".*type.*")) value = R"("Gauss")";
    if (is_step(name)) value = "0.1";
    if (is_step(name) && starter_.step.empty()) starter_.step = name;
    starter_.params.emplace_back(name, value);
    return name;
  }

  static bool is_step(const std::string& name) {
    return is_called(name, "mu?|eta|lr|step.*|learn(ing)?rate");
  }

  std::string invocation(const Outline& function) {
    std::vector<std::string> words;
    bool is_by_keyword = false;
    for (const Outline& argument : function.at("arguments")) {
      const std::string name = argument.at("name");
      const bool has_default = argument.value("has_default", false);
      is_by_keyword = is_by_keyword || has_default || argument.value("is_keyword", false);
      std::string word = given_for(name);
      if (has_default && (word.starts_with("np.") || word == "N")) continue;
      if (word.empty() && (!has_default || is_step(name))) word = parameter_for(name);
      if (!word.empty()) words.push_back(is_by_keyword ? name + '=' + word : word);
    }
    return fmt::format("{}({})", function.at("name").get<std::string>(), fmt::join(words, ", "));
  }

  // The predictions if it returns them, or else the errors, or else a curve.
  [[nodiscard]] std::string results_of(const Outline& function) const {
    const std::vector<std::string> outputs = function.at("outputs");
    const char* curve = starter_.needs_test_set ? "test_mse" : "e2";
    if (has_true_weights_) curve = "msd";
    std::pair<std::size_t, std::string> chosen{0, starter_.needs_test_set ? "y_test" : "y"};
    for (const auto& [name, pattern] :
         {std::pair(curve, "e2|.*curve.*|mse.*"), std::pair("msd", "n?msd.*"),
          std::pair("e", "en?|(a?priori)?err(ors?)?(vector)?"),
          std::pair("y", "y(n|hat|pred|est)?|dhat|pred.*|out(puts?)?(vector)?|estimates?")}) {
      const auto found = std::ranges::find_if(
          outputs, [wanted = pattern](const std::string& own) { return is_called(own, wanted); });
      if (found != outputs.end()) chosen = {found - outputs.begin(), name};
    }
    std::vector<std::string> words(
        is_python_ ? std::max<std::size_t>(outputs.size(), 1) : chosen.first + 1,
        is_python_ ? "_" : "~");
    words[chosen.first] = chosen.second;
    const std::string all = fmt::to_string(fmt::join(words, ", "));
    return is_python_ || words.size() == 1 ? all : '[' + all + ']';
  }

  bool is_python_;
  Starter starter_;
  std::string order_;  // the argument that takes the filter's length; may be empty
  bool has_first_weights_ = false;
  bool has_true_weights_ = false;
  bool has_input_ = false;
  bool has_target_ = false;
};

Outline outline_of(const Source& source, const Dialect& dialect) try {
  const Source found = located(source, dialect);
  Interpreter interpreter(dialect.command(found.interpreter, driver_folder(dialect)),
                          Relay(source.id, nullptr));
  interpreter.set_deadline(Seconds(source.patience));
  return Outline::parse(interpreter.ask(Request::outline, {}, address_of(found, dialect)).text);
} catch (const std::exception&) {
  return Outline::array();  // the first fault is the one to tell
}

}  // namespace

std::string Starter::toml(Language language) const {
  const auto quoted = [](const std::string& text) { return Literal{.text = text}.toml(); };
  std::vector<std::string> values;
  for (const auto& [name, value] : params) values.push_back(fmt::format("{} = {}", name, value));
  return fmt::format(
      "{} = {}\ncall = {}\n{}", to_string(language), quoted(code),
      call.find('\n') == std::string::npos ? quoted(call) : "'''\n" + call + "\n'''",
      values.empty() ? "" : fmt::format("params = {{ {} }}\n", fmt::join(values, ", ")));
}

void suggest_call(const std::string& refusal, const Source& source, const Dialect& dialect) {
  // A file's demo may fail as it is imported, before the driver can see what was named.
  const bool is_sure = refusal.find(needs_a_call) != std::string::npos;
  if (!source.call.empty() ||
      (!is_sure && (source.member().empty() || refusal.find("<module>") == std::string::npos)))
    return;
  std::vector<Guess> guesses;
  std::vector<std::string> names;
  for (const Outline& function : outline_of(source, dialect)) {
    guesses.emplace_back(function, source.language);
    names.push_back(function.at("name"));
  }
  if (guesses.empty()) return;
  const auto best = std::ranges::max_element(guesses, {}, &Guess::signals);
  if (!is_sure && best->signals() < 2) return;
  Starter starter = best->starter();
  starter.code = source.name.substr(0, source.member().empty() ? SIZE_MAX : source.name.rfind(':'));
  for (std::size_t i = 0; i < guesses.size() && starter.others.size() < 12; ++i) {
    if (&guesses[i] != &*best && guesses[i].signals() == 2) starter.others.push_back(names[i]);
  }
  throw NeedsCall(
      fmt::format(
          "{}.\n\n{} has\n\n  {}\n\nStart from this, and check the arguments against that "
          "signature:\n\n[[algorithm]]\n{}\n{}"
          "kafbench new-plugin NAME --from FILE writes it as a suite, with rivals. A call cannot "
          "stream or be saved, since it takes its whole signal at once; that needs a class.",
          refusal, starter.place, starter.signature, starter.toml(source.language),
          starter.others.empty()
              ? ""
              : fmt::format("It also has {}.\n", fmt::join(starter.others, ", "))),
      starter);
}

}  // namespace kafbench::host
