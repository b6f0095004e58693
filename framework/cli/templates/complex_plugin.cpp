// {{id}}: normalised LMS for complex data. Put your rule in learn().
#include <kafbench/sdk.hpp>
#include <kafbench/sdk/complex.hpp>

using namespace kafbench;

// It runs on real data too, as long as it then predicts no imaginary part.
class Filter {
 public:
  static Description describe() {
    return {.id = "{{id}}",
            .summary = "Complex normalised LMS",
            .parameters = {real("step", 0.3, "Step size.").above(0).below(2).log_search(0.01, 1),
                           real("regularization", 1e-3, "Added to ‖u‖².").above(0).times_scale(2)},
            // In real multiplications, of which a complex product has four.
            .complexity = {"10L + 4", [](StepSize n) { return 10 * n.dimension + 4; }}};
  }

  explicit Filter(const Settings& settings)
      : step_(settings.real("step")),
        regularization_(settings.real("regularization")),
        weights_(settings.dimension()) {}

  // y = wᵀu, with no conjugate.
  [[nodiscard]] Complex predict(ComplexInput u) const { return dot(weights_, u); }

  // Predict first, then learn. Return the prediction.
  Complex learn(ComplexInput u, Complex target) {
    const Complex prediction = predict(u);
    const Complex correction = step_ * (target - prediction) / (squared_norm(u) + regularization_);
    add_scaled_conjugate(weights_, correction, u);  // w += correction · u*
    return prediction;
  }

  // List all that you learn, for saving and loading.
  void state(Archive& archive) { archive(weights_); }

 private:
  double step_;
  double regularization_;
  ComplexVector weights_;
};

KAFBENCH_PLUGIN(Filter)
