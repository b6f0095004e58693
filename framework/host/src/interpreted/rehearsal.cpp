#include "rehearsal.hpp"

#include <base/random.hpp>
#include <cmath>

namespace kafbench::host {

std::vector<double> rehearse_object(const std::shared_ptr<Interpreter>& interpreter, Recipe recipe,
                                    Findings& findings) {
  constexpr std::size_t count = 12;
  base::Random random(1);
  std::vector<double> inputs(count * recipe.dimension);
  for (double& input : inputs) input = random.normal() / std::sqrt(recipe.dimension);
  std::vector<double> targets;
  for (std::size_t n = 0; n < count; ++n)
    targets.push_back(std::sin(2 * inputs[n * recipe.dimension]));

  recipe.is_rehearsal = true;
  recipe.offers.dictionary = true;
  const auto model = create_object(interpreter, recipe);
  // A step may fail with these settings or samples alone, so it is asked before them too.
  findings.has_atoms = findings.has_atoms || model->atoms();
  std::vector<double> predictions(count);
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
