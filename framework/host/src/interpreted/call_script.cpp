// Code that the user enters through a call. See host/call.hpp.
#include <fmt/format.h>

#include <algorithm>
#include <base/random.hpp>
#include <bit>
#include <cmath>

#include "script.hpp"

namespace kafbench::host {
namespace {

constexpr const char* has_no_model =
    "a call runs once over a whole signal, and leaves no model that could take further samples; "
    "that needs a class with predict and learn";

// Block filters want a power of two, and many times their length.
Signals made_up_signals(const Call& call, const Form& form) {
  const std::size_t length = form.length();
  const std::size_t samples = std::bit_ceil(std::max<std::size_t>(2 * length, 64));
  const std::size_t tested = call.reads_test_set() ? 16 : 0;
  Signals signals{length, call.reads_all_inputs() ? length : 1, form.parts()};
  base::Random random(1);
  const auto draw = [&](std::size_t count) {
    std::vector<double> numbers(count * form.parts());
    for (double& number : numbers) number = random.normal() / std::sqrt(form.dimension);
    return numbers;
  };
  Signals::Target& target = signals.targets.emplace_back();
  signals.inputs = draw(samples * signals.columns);
  target.learned = draw(samples);
  signals.test_inputs = draw(tested * signals.columns);
  target.tested = draw(call.reads(Given::test_targets) ? tested : 0);
  target.true_weights = draw(call.reads(Given::true_weights) ? length : 0);
  return signals;
}

std::vector<double> encode_call(std::uint64_t seed, const Signals& signals,
                                const Signals::Target& target) {
  const std::array parts{&target.learned, &signals.inputs, &signals.test_inputs, &target.tested,
                         &target.true_weights};
  // NumPy's and Octave's seeds have 32 bits.
  std::vector<double> numbers{static_cast<double>(signals.length),
                              static_cast<double>(signals.columns),
                              static_cast<double>(seed & UINT32_MAX),
                              signals.wants_weights ? 1.0 : 0.0, signals.parts == 2 ? 1.0 : 0.0};
  for (const auto* part : parts) numbers.push_back(static_cast<double>(part->size()));
  for (const auto* part : parts) numbers.insert(numbers.end(), part->begin(), part->end());
  return numbers;
}

Answer decode_answer(std::span<const double> numbers) {
  Answer answer{.seconds = numbers[0]};
  for (std::span left = numbers.subspan(2); !left.empty();) {
    const auto parts = static_cast<std::size_t>(left[3]);
    const std::span own = left.subspan(4, static_cast<std::size_t>(left[2]) * parts);
    answer.arrays[static_cast<Output>(left[0])] = {static_cast<std::size_t>(left[1]),
                                                   Sequence::of(own, parts)};
    left = left.subspan(4 + own.size());
  }
  return answer;
}

class CallScript final : public Script, public Call {
 public:
  CallScript(const Source& source, const Dialect& dialect) : Script(source, dialect) {
    if (std::ranges::any_of(own_files(), dialect.keeps_state))
      source_.findings.leaves_traces = true;
  }

  [[nodiscard]] const Call* call() const override { return this; }
  [[nodiscard]] Offers offers() const override {
    return {.dictionary = source_.findings.has_atoms, .complex = true};
  }
  [[nodiscard]] std::string why_unsaved() const override { return id() + ": " + has_no_model; }
  [[nodiscard]] std::unique_ptr<Model> create(const Values& /*values*/, const Form& /*form*/,
                                              std::uint64_t /*seed*/) const override {
    throw ModelError(has_no_model, 0, true);
  }

  [[nodiscard]] bool names(std::string_view variable) const override {
    return std::ranges::count(signature_->names, variable) > 0;
  }

  [[nodiscard]] std::vector<Answer> make(const Values& values, std::uint64_t seed,
                                         const Signals& signals) const override {
    std::shared_ptr<Interpreter> own = interpreter();
    note_use();
    std::vector<Answer> answers;
    for (const Signals::Target& target : signals.targets) {
      // What one run leaves behind may hold all its targets.
      if (!answers.empty() && (source_.findings.may_share_state || own->state().has_traces))
        own = further_interpreter();
      answers.push_back(make_in(*own, values, encode_call(seed, signals, target)));
    }
    return answers;
  }

 private:
  Answer make_in(Interpreter& interpreter, const Values& values,
                 std::span<const double> request) const {
    const Reply reply = interpreter.send(Request::call, request, meaning(values));
    if (reply.numbers.size() > 1 && reply.numbers[1] != 0) interpreter.state().has_traces = true;
    reply.check();
    return decode_answer(reply.numbers);
  }

  // The call may well be written for the real data's length, so what it sets is not judged here.
  std::vector<double> try_out(const std::shared_ptr<Interpreter>& inspector, const Values& values,
                              const Form& form) const override {
    const Signals signals = made_up_signals(*this, form);
    std::vector<double> all;
    for (const auto& [name, array] :
         make_in(*inspector, values, encode_call(1, signals, signals.targets[0])).arrays) {
      if (name == Output::atoms && array.values.size() > 1) source_.findings.has_atoms = true;
      for (const auto* part : {&array.values.real, &array.values.imaginary})
        all.insert(all.end(), part->begin(), part->end());
    }
    return all;
  }
};

}  // namespace

Sequence Sequence::of(std::span<const double> numbers, std::size_t parts) {
  if (parts == 1) return {{numbers.begin(), numbers.end()}};
  Sequence values;
  for (std::size_t i = 0; i < numbers.size(); i += 2) {
    values.real.push_back(numbers[i]);
    values.imaginary.push_back(numbers[i + 1]);
  }
  return values;
}

bool Call::reads(Given name) const { return names(base::to_string(name)); }

bool is_reserved_for_calls(std::string_view name) {
  const auto is_among = [&](const auto& names) { return std::ranges::count(names, name) > 0; };
  return is_among(base::spellings<Given>) || is_among(base::spellings<Output>) ||
         is_among(std::array{"N", "L", "seed"});
}

std::unique_ptr<Plugin> open_call(const Source& source, const Dialect& dialect) {
  return std::make_unique<CallScript>(source, dialect);
}

}  // namespace kafbench::host
