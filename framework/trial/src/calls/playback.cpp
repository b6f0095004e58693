#include "playback.hpp"

#include <fmt/format.h>

#include <cmath>
#include <host/outputs.hpp>

#include "observer.hpp"

namespace kafbench::trial {
namespace {

using host::Output;

class PlayedModel final : public host::Model {
 public:
  PlayedModel(const Reading& reading, const Split& split) : reading_(reading), split_(split) {}

  void learn(const host::Lesson& lesson) override {
    for (std::size_t n = 0; n < lesson.asked_count(); ++n) {
      const Complex prediction = reading_.predictions[next_ + n];
      lesson.predictions[n * lesson.outputs] = prediction.real();
      if (lesson.outputs == 2) lesson.predictions[2 * n + 1] = prediction.imag();
    }
    for (std::size_t i = 0; reading_.atoms.size() > 1 && i < lesson.marks.size(); ++i)
      lesson.atoms[i] = reading_.atoms[std::min(next_ + lesson.marks[i], split_.learned) - 1];
    next_ += lesson.asked_count();
  }
  [[nodiscard]] bool abstains_from(std::size_t sample) const override {
    return reading_.abstains_from(sample, split_);
  }
  [[nodiscard]] host::Effort effort() const override {
    return {split_.learned, 1e9 * reading_.seconds};
  }
  [[nodiscard]] std::optional<std::size_t> atoms() const override {
    const double last = reading_.atoms.empty() ? -1 : reading_.atoms.back();
    if (!(last >= 0 && last < 1e15)) return std::nullopt;
    return static_cast<std::size_t>(last);
  }

  [[nodiscard]] bool answers_out_of_turn() const override { return false; }
  [[nodiscard]] bool has_variance() const override { return false; }
  [[nodiscard]] std::optional<std::size_t> bytes() override { return std::nullopt; }
  [[nodiscard]] std::optional<double> total_multiplications() const override {
    return std::nullopt;
  }
  [[nodiscard]] std::optional<double> multiplications_at(std::size_t /*atoms*/) const override {
    return std::nullopt;
  }

  void predict(std::span<const double> /*inputs*/, std::span<double> /*predictions*/) override {
    refuse();
  }
  void process(std::span<const double> /*inputs*/, std::span<const double> /*targets*/,
               std::span<double> /*predictions*/) override {
    refuse();
  }
  void predict_variance(std::span<const double> /*inputs*/,
                        std::span<double> /*variances*/) override {
    refuse();
  }
  [[nodiscard]] std::string save() override { refuse(); }
  void load(std::string_view /*state*/) override { refuse(); }

 private:
  [[noreturn]] static void refuse() { throw std::logic_error("a call leaves no model to ask"); }

  const Reading& reading_;
  Split split_;
  std::size_t next_ = 0;
};

// Such a curve has the figure after each sample, so none before the first.
double figure_after(const std::vector<double>& curve, std::size_t learned) {
  const double figure = curve.empty() || learned == 0 ? datasets::no_value
                                                      : curve[std::min(learned, curve.size()) - 1];
  return std::isfinite(figure) ? figure : datasets::no_value;
}

// Empty unless it ends in what is not a number.
std::optional<results::Outcome> divergence_of(const std::vector<double>& curve, Output name) {
  std::size_t end = curve.size();
  while (end > 0 && !std::isfinite(curve[end - 1])) --end;
  if (end == curve.size()) return std::nullopt;
  return results::Outcome{.status = results::Status::diverged,
                          .cause = fmt::format("its {} is {}", base::to_string(name), curve[end]),
                          .stopped_at = end};
}

void add_to(std::vector<double>& sum, const std::vector<double>& curve, double factor) {
  sum.resize(curve.size());
  for (std::size_t n = 0; n < curve.size(); ++n) sum[n] += factor * curve[n];
}

}  // namespace

Playback::Playback(const Trial& asked)
    : asked_(asked), readings_(make_call(asked, gather_signals(asked))), played_(asked) {
  const std::vector<double> scales = output_scales(asked);
  for (std::size_t k = 0; k < scales.size(); ++k) {
    add_to(test_mse_, readings_[k].test_mse,
           scales[k] * scales[k] / static_cast<double>(scales.size()));
    add_to(msd_, readings_[k].msd, 1);
  }
  for (auto* samples : {&played_.samples, &played_.test_samples}) {
    if (*samples)
      *samples = std::make_shared<const pipeline::Samples>((*samples)->with_first_input());
  }
  std::erase_if(played_.observations,
                [&](const Observation& observation) { return !can_serve(observation); });
}

std::unique_ptr<host::Model> Playback::make_model() const {
  std::vector<std::unique_ptr<host::Model>> models;
  for (const Reading& reading : readings_)
    models.push_back(std::make_unique<PlayedModel>(reading, asked_.split));
  if (models.size() == 1) return std::move(models[0]);
  return host::join_outputs(std::move(models), asked_.samples->outputs() / readings_.size());
}

bool Playback::lacks(std::size_t sample) const {
  return std::ranges::any_of(readings_, [&](const Reading& one) { return one.lacks(sample); });
}

bool Playback::can_serve(const Observation& observation) const {
  if (const auto* losses = std::get_if<Losses>(&observation)) return can_score(losses->scoring);
  if (const auto* parts = std::get_if<Breakdown>(&observation)) return can_score(parts->scoring);
  if (std::holds_alternative<Excerpt>(observation) ||
      std::holds_alternative<Coverage>(observation) ||
      std::holds_alternative<Spectrum>(observation))
    return asked_.split.is_holdout() ? has(Output::y_test) : has(Output::y) || has(Output::e);
  return std::holds_alternative<LearningCurve>(observation) ||
         std::holds_alternative<FineErrors>(observation) ||
         std::holds_alternative<SignalPower>(observation) ||
         std::holds_alternative<AllPredictions>(observation);
}

bool Playback::can_score(const results::Scoring& scoring) const {
  const Split& split = asked_.split;
  if (has(Output::e2) && scoring.first < split.learned &&
      results::measure_called(scoring.measure).counts_errors())
    return false;
  const std::size_t end = readings_[0].has_scored_predictions(split)
                              ? std::min(scoring.end, split.first_scored)
                              : scoring.end;
  for (std::size_t n = scoring.first; n < end; ++n) {
    if (lacks(n)) return false;
  }
  return true;
}

void Playback::add_curves(TrialResult& result) const {
  if (const auto* test = find_observation<TestCurve>(asked_)) {
    for (const TestCurve::Point& point : test->points)
      result.curves["test"].push_back(figure_after(test_mse_, point.learned));
  }
  const auto* bins = find_observation<LearningCurve>(asked_);
  for (std::size_t i = 1; bins != nullptr && !msd_.empty() && i < bins->bin_edges.size(); ++i)
    result.curves["msd"].push_back(figure_after(msd_, bins->bin_edges[i]));
}

void Playback::add_test_errors(TrialResult& result) const {
  result.outcome.mse = test_mse_.back();
  for (std::size_t k = 0; readings_.size() > 1 && k < readings_.size(); ++k) {
    const double mse = readings_[k].test_mse.back();
    const double variance = scored_variance(asked_, k);
    result.curves["output mse"][k] = mse;
    result.curves["output nmse"][k] = variance > 0 ? mse / variance : datasets::no_value;
  }
}

double Playback::final_weight_error(const WeightError& truth) const {
  std::vector<Complex> slopes;
  for (const Reading& reading : readings_) {
    for (std::size_t i = 0; i < reading.weights.size(); ++i) {
      const Complex weight = reading.weights[i];
      slopes.push_back(weight);
      if (asked_.samples->layout().is_complex) slopes.push_back(Complex(0, 1) * weight);
    }
  }
  return weight_error_of(slopes, *asked_.samples, truth, truth.bin_edges.size() - 2);
}

void Playback::complete(TrialResult& result) const {
  result.sets = readings_[0].sets;
  add_curves(result);
  // Those from e2 were made up.
  std::vector<Complex>& kept = result.predictions.predictions;
  if (has(Output::e2)) {
    std::fill_n(
        kept.begin(), std::min(kept.size(), asked_.split.learned * readings_.size()),
        Complex(datasets::no_value, asked_.samples->layout().is_complex ? datasets::no_value : 0));
  }

  results::Outcome& outcome = result.outcome;
  if (outcome.stopped_at && lacks(*outcome.stopped_at))
    outcome.cause += ", which only an unscored sample may be";
  if (outcome.status != results::Status::ok) return;

  // What can be checked goes before what the code says of itself.
  std::optional<results::Outcome> divergence;
  if (!test_mse_.empty() && !has(Output::y_test)) {
    add_test_errors(result);
    divergence = divergence_of(test_mse_, Output::test_mse);
  }
  if (const auto* truth = find_observation<WeightError>(asked_);
      has(Output::w) && truth != nullptr) {
    const double msd = final_weight_error(*truth);
    outcome.figures.set("msd", msd);
    if (!std::isfinite(msd))
      divergence = {.status = results::Status::diverged,
                    .cause = "its final weights are not finite"};
  } else if (!msd_.empty()) {
    outcome.figures.set("msd", msd_.back());
    if (!divergence) divergence = divergence_of(msd_, Output::msd);
  }
  if (divergence) outcome = *divergence;
}

}  // namespace kafbench::trial
