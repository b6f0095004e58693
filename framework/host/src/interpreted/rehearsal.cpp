#include "rehearsal.hpp"

#include <algorithm>
#include <base/random.hpp>
#include <cmath>
#include <numeric>

namespace kafbench::host {

namespace {

constexpr std::size_t rehearsed_steps = 30;

struct MadeUp {
  explicit MadeUp(const Form& form, std::uint64_t seed = 1)
      : inputs(rehearsed_steps * form.dimension) {
    base::Random random(seed);
    for (double& input : inputs) input = random.normal() / std::sqrt(form.dimension);
    for (std::size_t n = 0; n < rehearsed_steps; ++n) {
      for (std::size_t part = 0; part < form.parts(); ++part)
        targets.push_back(std::sin(2 * inputs[n * form.dimension + part]));
    }
  }

  std::vector<double> inputs;
  std::vector<double> targets;
};

}  // namespace

// Two objects learn the same samples and predict as often, but one of them runs a step ahead.
bool leans_on_predict(const std::shared_ptr<Interpreter>& interpreter, const Recipe& recipe) {
  const auto [inputs, targets] = MadeUp(recipe.form);
  const std::size_t parts = recipe.form.parts();
  std::array<std::array<double, 2>, 2> answers{};
  for (const std::size_t lag : {0, 1}) {
    const auto model = create_object(interpreter, recipe);
    std::vector<std::uint32_t> known(rehearsed_steps - 1 + lag);
    std::iota(known.begin() + static_cast<std::ptrdiff_t>(lag), known.end(), 0);
    std::vector<double> predictions(known.size() * parts);
    model->learn({.asked = inputs,
                  .taught = inputs,
                  .targets = std::span(targets).first((rehearsed_steps - 1) * parts),
                  .known = known,
                  .predictions = predictions,
                  .outputs = parts});
    const std::span answer(answers.at(lag).data(), parts);
    if (lag == 0) model->predict(inputs, answer);
    model->predict(inputs, answer);
  }
  return std::hypot(answers[0][0] - answers[1][0], answers[0][1] - answers[1][1]) > 1e-9;
}

// One object learns alone, and then another after a twin of its own has learned other samples.
bool shares_state(const std::shared_ptr<Interpreter>& interpreter, const Recipe& recipe) {
  const auto teach = [&](Model& model, std::uint64_t seed) {
    const auto [inputs, targets] = MadeUp(recipe.form, seed);
    std::vector<double> predictions(targets.size());
    model.process(inputs, targets, predictions);
    return predictions;
  };
  const std::vector<double> alone = teach(*create_object(interpreter, recipe), 1);
  const auto twin = create_object(interpreter, recipe);
  const auto model = create_object(interpreter, recipe);
  teach(*twin, 2);
  return !are_same_answers(teach(*model, 1), alone);
}

bool are_same_answers(std::span<const double> one, std::span<const double> other) {
  return std::ranges::equal(
      one, other, [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); });
}

std::vector<double> rehearse_object(const std::shared_ptr<Interpreter>& interpreter, Recipe recipe,
                                    Findings& findings) {
  const auto [inputs, targets] = MadeUp(recipe.form);
  recipe.is_rehearsal = true;
  recipe.offers.dictionary = true;
  const auto model = create_object(interpreter, recipe);
  findings.has_advance = model->keeps_own_past();
  // A step may fail with these settings or samples alone, so it is asked before them too.
  findings.has_atoms = findings.has_atoms || model->atoms();
  std::vector<double> predictions(targets.size());
  model->process(inputs, targets, predictions);
  findings.has_atoms = findings.has_atoms || model->atoms();
  if (std::vector<double> variance(recipe.form.parts()); model->has_variance())
    model->predict_variance(inputs, variance);
  findings.has_variance = findings.has_variance || model->has_variance();
  static_cast<void>(model->multiplications_at(1));
  try {
    if (recipe.offers.state) static_cast<void>(model->save());
  } catch (const ModelLost&) {
    throw;
  } catch (const ModelError& error) {
    findings.why_unsaved = std::string("its model does not pickle: ") + error.what();
  }
  return predictions;
}

}  // namespace kafbench::host
