// Scores a model on a test set in the middle of a run.
#include <cmath>
#include <numeric>

#include "observer.hpp"

namespace kafbench::trial {
namespace {

class TestObserver final : public ObserverOf<TestCurve> {
 public:
  using ObserverOf::ObserverOf;

  [[nodiscard]] std::vector<schedule::Course::Point> pauses(
      const schedule::Course& course, const host::Model& model) const override {
    std::vector<schedule::Course::Point> points;
    if (!model.answers_out_of_turn()) return points;
    for (const TestCurve::Point& point : wanted_.points)
      points.push_back(course.after_learning(point.learned));
    return points;
  }

  void look(host::Model& model, std::size_t pause) override {
    const std::unique_ptr<host::Model> copy = model.keeps_own_past() ? copy_of(model) : nullptr;
    const double mse = measure(copy ? *copy : model, wanted_.points[pause].first);
    if (!std::isfinite(mse))
      throw Stop{results::Status::diverged, predicted_, "its error on the test set is not finite"};
    curve_[pause] = mse;
  }

  void see(const Batch& batch) override { predicted_ += batch.size(); }

  // A follower has every past target wherever its training stops, so its score stays the same.
  void finish(host::Model& /*model*/) override {
    if (trial_.role == host::Role::follower) std::ranges::fill(curve_, result_.outcome.mse);
  }

 private:
  // Test inputs would spoil a memory of inputs, so a copy takes them. It is first given those that
  // come before the test set, or its first predictions would rest on some from the middle of the
  // training.
  std::unique_ptr<host::Model> copy_of(host::Model& model) {
    std::unique_ptr<host::Model> copy = trial_.make_model();
    copy->load(model.save());
    const std::size_t end = trial_.split.first_scored;
    const std::size_t count =
        std::min(end, std::max<std::size_t>(trial_.split.samples - end, 4096));
    pipeline::Block before;
    trial_.samples->read(end - count, count, before);
    predict(*copy, before);
    return copy;
  }

  void predict(host::Model& model, const pipeline::Block& block) {
    predictions_.assign(block.truths.size(), datasets::no_value);
    if (model.keeps_own_past()) {
      model.learn({.asked = block.inputs,
                   .predictions = predictions_,
                   .is_frozen = true,
                   .outputs = trial_.samples->outputs()});
    } else {
      model.predict(block.inputs, predictions_);
    }
  }

  double measure(host::Model& model, std::size_t first) {
    const pipeline::Samples& samples = trial_.samples_at(first);
    const std::size_t count = trial_.split.samples - trial_.split.first_scored;
    const std::size_t most = std::max<std::size_t>((1U << 20U) / samples.dimension(), 1);
    if (scales_.empty()) scales_ = output_scales(trial_);
    double squares = 0;
    for (std::size_t done = 0; done < count; done += most) {
      const std::size_t size = std::min(most, count - done);
      if (block_first_ != first + done) {
        samples.read(first + done, size, block_);
        gather_values(samples, block_.truths, truths_);
      }
      block_first_ = first + done;
      predict(model, block_);
      for (std::size_t i = 0; i < predictions_.size(); ++i)
        predictions_[i] =
            samples.layout().bounds.hold(predictions_[i] * block_.factors[i] + block_.offsets[i]);
      gather_values(samples, predictions_, values_);
      find_squares({0, truths_, values_, scales_}, squares_);
      squares = std::accumulate(squares_.begin(), squares_.end(), squares);
    }
    return squares / static_cast<double>(count);
  }

  results::Curve& curve_ = new_curve("test", wanted_.points.size());
  std::size_t predicted_ = 0;
  pipeline::Block block_;
  std::optional<std::size_t> block_first_;  // a test set that fits in one block is read only once
  std::vector<double> predictions_;
  std::vector<Complex> truths_;
  std::vector<Complex> values_;
  std::vector<double> scales_;
  std::vector<double> squares_;
};

}  // namespace

std::unique_ptr<Observer> observe(const TestCurve& wanted, const Trial& trial,
                                  TrialResult& result) {
  return std::make_unique<TestObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
