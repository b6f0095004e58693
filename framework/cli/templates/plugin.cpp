// {{id}}: kernel LMS that adds an atom only where it has none nearby. Put your rule in learn().
#include <kafbench/sdk.hpp>

using namespace kafbench;

// KernelFilter brings dictionary_, predict(), atoms(), saving, and a choice of kernel. If you learn
// anything else, add:  void state(Archive& archive) { archive(dictionary_, yours_); }
class Filter : public KernelFilter {
 public:
  static Description describe() {
    return {.id = "{{id}}",
            .summary = "Kernel LMS with a sparse dictionary",
            .parameters = {real("step", 0.3, "Step size.").above(0).below(2).log_search(0.01, 1),
                           real("coherence", 0.9, "Most overlap of a new atom.").above(0).below(1),
                           gaussian_width()},
            .complexity = {"(L + 4)r", [](StepSize n) { return (n.dimension + 4) * n.atoms; }}};
  }

  explicit Filter(const Settings& settings)
      : KernelFilter(settings),
        step_(settings.real("step")),
        coherence_(settings.real("coherence")) {}

  // Predict first, then learn. Return the prediction.
  double learn(Input u, double target) {
    const double prediction = dictionary_.evaluate(u);  // also fills dictionary_.values()
    const double correction = step_ * (target - prediction);
    if (dictionary_.is_new(u, coherence_)) {
      dictionary_.add(u, correction);
    } else if (const Values k = dictionary_.values(); dot(k, k) > 0) {
      add_scaled(dictionary_.weights(), correction / dot(k, k), k);
    }
    return prediction;
  }

 private:
  double step_;
  double coherence_;
};

KAFBENCH_PLUGIN(Filter)
