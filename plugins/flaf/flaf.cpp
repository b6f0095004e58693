// The functional-link adaptive filter, with trigonometric links. Comminiello, Scarpiniti,
// Azpicueta-Ruiz, Arenas-García and Uncini, IEEE TASLP 21(7), 2013.
//
// A linear filter on each input uₗ, and on sin(pπuₗ / amplitude) and cos(pπuₗ / amplitude) for p
// from 1 to `degree`. So it is a sum of functions of one input each, without products of two.
#include <common/expanded_filter.hpp>
#include <common/families.hpp>
#include <kafbench/sdk.hpp>
#include <numbers>

namespace {

using namespace kafbench;

class FunctionalLink : public ExpandedFilter {
 public:
  static Description describe() {
    return {
        .id = "flaf",
        .summary = "Linear filter on sines and cosines of each input",
        .citation =
            "D. Comminiello, M. Scarpiniti, L. A. Azpicueta-Ruiz, J. Arenas-García and A. Uncini, "
            "\"Functional link adaptive filters for nonlinear acoustic echo cancellation\", IEEE "
            "Trans. Audio, Speech, and Language Processing 21(7), 2013",
        .state_version = RecursiveLeastSquares::state_version,
        .parameters = shared_parameters(
            {integer("degree", 3, "Harmonics of each input.").symbol("P").at_least(1).at_most(100),
             real("amplitude", 2, "The inputs should lie within about this of 0.")
                 .above(0)
                 .times_scale()
                 .log_search(0.5, 10)}),
        .complexity = {"(10 · degree + 4)L + 2; with rls, (4 · degree + 1)L + 3P² + 3P for P = (2 "
                       "· degree + 1)L",
                       [](StepSize size) {
                         const auto [l, r, s] = size;
                         return 34 * l + 2;
                       }},
        .family = families::fixed_size,
        .use_when =
            "Use it on a memoryless distortion before a long linear path, as in echo "
            "cancellation."};
  }

  explicit FunctionalLink(const Settings& settings)
      : ExpandedFilter(settings, static_cast<double>(settings.dimension() *
                                                     (2 * settings.integer("degree") + 1))),
        degree_(settings.integer("degree")),
        frequency_(std::numbers::pi / settings.real("amplitude")) {}

  [[nodiscard]] double predict(Input u) const {
    expand(u);
    return predict_from_features();
  }

  double learn(Input u, double target) {
    expand(u);
    return learn_from_features(target);
  }

  [[nodiscard]] double multiplications(StepSize size) const {
    return static_cast<double>(4 * degree_ + 1) * size.dimension + update_multiplications();
  }

 private:
  // Each harmonic is the one before, turned once more by the angle of the first.
  void expand(Input u) const {
    auto next = std::ranges::copy(u, features().begin()).out;
    for (const double input : u) {
      const double first_sine = std::sin(frequency_ * input);
      const double first_cosine = std::cos(frequency_ * input);
      double sine = 0;
      double cosine = unit();
      for (std::size_t p = 1; p <= degree_; ++p) {
        std::tie(sine, cosine) = std::pair(sine * first_cosine + cosine * first_sine,
                                           cosine * first_cosine - sine * first_sine);
        *next++ = sine;
        *next++ = cosine;
      }
    }
  }

  std::size_t degree_;
  double frequency_;
};

}  // namespace

KAFBENCH_PLUGIN(FunctionalLink)
