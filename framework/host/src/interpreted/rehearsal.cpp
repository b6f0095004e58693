#include "rehearsal.hpp"

#include <base/random.hpp>
#include <cmath>
#include <numeric>

namespace kafbench::host {

namespace {

constexpr std::size_t rehearsed_steps = 30;

struct MadeUp {
  explicit MadeUp(std::size_t dimension) : inputs(rehearsed_steps * dimension) {
    base::Random random(1);
    for (double& input : inputs) input = random.normal() / std::sqrt(dimension);
    for (std::size_t n = 0; n < rehearsed_steps; ++n)
      targets.push_back(std::sin(2 * inputs[n * dimension]));
  }

  std::vector<double> inputs;
  std::vector<double> targets;
};

}  // namespace

// Two objects learn the same samples and predict as often, but one of them runs a step ahead.
bool leans_on_predict(const std::shared_ptr<Interpreter>& interpreter, const Recipe& recipe) {
  const auto [inputs, targets] = MadeUp(recipe.dimension);
  std::array<double, 2> answers{};
  for (const std::size_t lag : {0, 1}) {
    const auto model = create_object(interpreter, recipe);
    std::vector<double> predictions(rehearsed_steps - 1 + lag);
    std::vector<std::uint32_t> known(predictions.size());
    std::iota(known.begin() + static_cast<std::ptrdiff_t>(lag), known.end(), 0);
    model->learn(
        {inputs, inputs, std::span(targets).first(rehearsed_steps - 1), known, predictions});
    if (lag == 0) model->predict(inputs, {answers.data(), 1});
    model->predict(inputs, {&answers.at(lag), 1});
  }
  return std::abs(answers[0] - answers[1]) > 1e-9;
}

std::vector<double> rehearse_object(const std::shared_ptr<Interpreter>& interpreter, Recipe recipe,
                                    Findings& findings) {
  const auto [inputs, targets] = MadeUp(recipe.dimension);
  recipe.is_rehearsal = true;
  recipe.offers.dictionary = true;
  const auto model = create_object(interpreter, recipe);
  findings.has_advance = model->keeps_own_past();
  // A step may fail with these settings or samples alone, so it is asked before them too.
  findings.has_atoms = findings.has_atoms || model->atoms();
  std::vector<double> predictions(rehearsed_steps);
  model->process(inputs, targets, predictions);
  findings.has_atoms = findings.has_atoms || model->atoms();
  if (double variance = 0; model->has_variance()) model->predict_variance(inputs, {&variance, 1});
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
