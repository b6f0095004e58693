#include "observer.hpp"

namespace kafbench::trial {
namespace {

// It asks before the first step, so that a model which then diverges still has its counts.
class CountObserver final : public ObserverOf<Counts> {
 public:
  using ObserverOf::ObserverOf;

  [[nodiscard]] std::vector<schedule::Course::Point> pauses(
      const schedule::Course& course, const host::Model& /*model*/) const override {
    return {course.before(0)};
  }

  void look(host::Model& model, std::size_t /*pause*/) override {
    for (const std::size_t size : wanted_.dictionary_sizes) {
      if (const auto count = model.multiplications_at(size))
        result_.curves["counts"].push_back(*count);
    }
  }
};

}  // namespace

std::unique_ptr<Observer> observe(const Counts& wanted, const Trial& trial, TrialResult& result) {
  return std::make_unique<CountObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
