// The partitioned frequency-domain adaptive filter. It predicts wᵀu, and moves w after each block
// of B samples, in the frequency domain, where speech is nearly white in each bin.
//
// w is cut into parts wₚ of B taps. All FFTs have 2B points. Xₚ is that of the signal's 2B values
// that end pB samples before the block's end, and E that of B zeros and then the block's errors.
// wₚ gains the first B values of the inverse FFT of gₚ Xₚ* E. In each bin, the gain gₚ is one of:
//
// "nlms": Soo and Pang, IEEE Trans. ASSP 38(2), 1990.
//   Π = Σ|Xₚ|²,   S = max(smoothing · S + (1 − smoothing) Π, Π),   gₚ = step / (S + regularization)
//
// "kalman": Kuech, Mabande and Enzner, ICASSP 2014. S is the power of all that is not echo, so the
// filter slows down by itself when the near end talks. A is the transition, and Wₚ the new wₚ's
// FFT.
//   S = smoothing · S + (1 − smoothing) |E|²,   gₚ = Pₚ / (Σ P_q |X_q|² + 2S + regularization)
//   Pₚ = A² (1 − gₚ |Xₚ|² / 2) Pₚ + (1 − A²) |Wₚ|²

#include <bit>
#include <common/families.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <common/target_size.hpp>
#include <kafbench/sdk.hpp>

#include "partitions.hpp"

namespace {

using namespace kafbench;

class FrequencyDomainFilter {
 public:
  static Description describe() {
    return {.id = "fdaf",
            .summary = "Long linear filter that adapts by blocks, in the frequency domain",
            .citation =
                "J.-S. Soo and K. K. Pang, \"Multidelay block frequency domain adaptive filter\", "
                "IEEE Trans. Acoustics, Speech, and Signal Processing 38(2), 1990",
            .parameters = {integer("block", 128,
                                   "Samples between two updates. Under 1,024 taps the default is "
                                   "about an eighth of them, and at least 4.")
                               .symbol("B")
                               .at_least(1)
                               .at_most(16384)
                               .adapt_default(
                                   [](std::size_t dimension, double* block, std::size_t /*one*/) {
                                     *block = static_cast<double>(usual_block(dimension));
                                   }),
                           choice("update", {"nlms", "kalman"},
                                  "How each bin's gain is set. kalman withstands a second talker."),
                           parameters::relaxed_step(0.6).only_with("update", {"nlms"}),
                           StepDecay::parameter().only_with("update", {"nlms"}),
                           real("smoothing", 0.9,
                                "Share of each bin's power S that is kept at each block.")
                               .at_least(0)
                               .below(1)
                               .search_near_one(0.3, 0.99),
                           TargetSize::parameter("regularization",
                                                 "Added to each gain's denominator. -1 takes a "
                                                 "small share of that denominator's mean so far."),
                           real("transition", 0.999,
                                "The nearer to 1, the more slowly the response is taken to change.")
                               .symbol("A")
                               .above(0)
                               .at_most(1)
                               .search_near_one(0.99, 0.99999)
                               .only_with("update", {"kalman"}),
                           TargetSize::parameter("uncertainty",
                                                 "Where each Pₚ starts. -1 takes the targets' "
                                                 "power over the signal's, in the first blocks.")
                               .only_with("update", {"kalman"})},
            .complexity = {"B + (4P + 6) log₂ 2B + 16P, for P = ⌈L/B⌉ parts",
                           [](StepSize size) {
                             const auto taps = static_cast<std::size_t>(size.dimension);
                             return count(taps, usual_block(taps));
                           }},
            .family = families::long_filter,
            .use_when = "Use it to cancel an echo, or on any response of hundreds of taps.",
            .needs_lags = true};
  }

  explicit FrequencyDomainFilter(const Settings& settings)
      : is_kalman_(settings.choice("update") == "kalman"),
        step_(settings.real("step")),
        decay_(settings),
        smoothing_(settings.real("smoothing")),
        regularization_(TargetSize::given(settings, "regularization")),
        kept_(settings.real("transition") * settings.real("transition")),
        uncertainty_(is_kalman_ ? TargetSize::given(settings, "uncertainty") : 1),
        parts_(settings.dimension(), settings.integer("block")),
        powers_(parts_.bins()),
        gains_(parts_.bins()),
        spectra_(parts_.bins()) {
    parts_.set_uncertainty(uncertainty_.value_or(0));
  }

  [[nodiscard]] double predict(Input u) const {
    return parts_.is_next(u) ? parts_.next_output(u) : parts_.output(u);
  }

  double learn(Input u, double target) {
    const bool is_next = is_on_line_ || parts_.is_next(u);
    const double prediction = is_next ? parts_.next_output(u) : parts_.output(u);
    if (!is_next) bridge_gap(u);
    step_now_ = decay_.next(step_);
    signal_squares_ += u[0] * u[0];
    target_squares_ += target * target;
    samples_ += 1;
    take(u[0], target - prediction);
    return prediction;
  }

  void on_delay_line(bool is_on) { is_on_line_ = is_on; }

  [[nodiscard]] double multiplications(StepSize size) const {
    return count(static_cast<std::size_t>(size.dimension), parts_.block());
  }

  void state(Archive& archive) {
    archive(parts_, std::span(powers_), decay_, step_now_, signal_squares_, target_squares_,
            samples_, blocks_heard_);
  }

 private:
  static std::size_t usual_block(std::size_t taps) {
    return std::clamp<std::size_t>(std::bit_ceil(taps) / 8, 4, 128);
  }

  // A real FFT of 2B points has about 2B log₂ 2B, and a block takes 2P + 3 of them.
  static double count(std::size_t taps, std::size_t block) {
    const auto b = static_cast<double>(block);
    const double p = std::ceil(static_cast<double>(taps) / b);
    return std::min(b, static_cast<double>(taps)) + (4 * p + 6) * std::log2(2 * b) + 16 * p;
  }

  void take(double value, double error) {
    parts_.take(value, error);
    if (parts_.filled() == parts_.block()) adapt();
  }

  // A row that was left out has no error to learn from. Its value is among the lags of u, unless
  // the gap was long. Then the block ends early, and the signal starts again from those lags.
  void bridge_gap(Input u) {
    if (const std::size_t steps = parts_.steps_to(u); steps > 0) {
      for (std::size_t lag = steps - 1; lag > 0; --lag) take(u[lag], 0);
      return;
    }
    while (parts_.filled() > 0) take(0, 0);
    parts_.restart_before(u);
  }

  // With "nlms" each Pₚ stays 1, so in both updates gₚ is Pₚ times a gain that all parts share.
  void adapt() {
    parts_.transform_block();
    if (!uncertainty_) find_uncertainty();
    find_gains();
    for (std::size_t g = 0; g < parts_.groups().size(); ++g) {
      const Spectra& x = parts_.groups()[g].signal;
      Sheet& p = parts_.groups()[g].uncertainty;
      for (std::size_t k = 0; k < parts_.bins(); ++k) {
        const double gain = gains_[k];
        const std::complex<double> e = gain * parts_.error(k);
        spectra_.real[k] = p[k] * (x.real[k] * e.real() + x.imag[k] * e.imag());
        spectra_.imag[k] = p[k] * (x.real[k] * e.imag() - x.imag[k] * e.real());
        if (is_kalman_) p[k] *= kept_ - p[k] * x.power(k) * (kept_ * gain / 2);
      }
      parts_.move_weights(g, spectra_);
      for (std::size_t k = 0; is_kalman_ && k < parts_.bins(); ++k)
        p[k] += (1 - kept_) * spectra_.power(k);
    }
    parts_.start_next_block();
  }

  void find_gains() {
    // In silence these would sink among the denormals, which some processors take slowly.
    constexpr double nothing = 1e-280;
    const double regularization = regularization_ ? *regularization_ : automatic_regularization();
    for (std::size_t k = 0; k < parts_.bins(); ++k) {
      Lanes sums = Lanes::Zero();
      for (const Group& group : parts_.groups())
        sums += group.uncertainty[k] * group.signal.power(k);
      const double expected = sums.sum();
      double& s = powers_[k];
      s = smoothing_ * s + (1 - smoothing_) * (is_kalman_ ? std::norm(parts_.error(k)) : expected);
      s = std::max(s, is_kalman_ ? nothing : std::max(expected, nothing));
      gains_[k] =
          is_kalman_ ? 1 / (expected + 2 * s + regularization) : step_now_ / (s + regularization);
    }
  }

  // The mean of Π is 2BP times the signal's power, and that of 2|E|² starts as 2B times the
  // targets'.
  [[nodiscard]] double automatic_regularization() const {
    const double size = is_kalman_ ? 1e-6 * target_squares_
                                   : 1e-2 * static_cast<double>(parts_.count()) * signal_squares_;
    return 2 * static_cast<double>(parts_.block()) * size / samples_;
  }

  // The echo may lie in the last part, so it takes that many blocks for its size to show.
  void find_uncertainty() {
    if (blocks_heard_ > 2 * parts_.count() || signal_squares_ == 0 || target_squares_ == 0) return;
    ++blocks_heard_;
    parts_.set_uncertainty(target_squares_ / signal_squares_);
  }

  bool is_kalman_;
  double step_;
  StepDecay decay_;
  double smoothing_;
  std::optional<double> regularization_;
  double kept_;  // A²
  std::optional<double> uncertainty_;

  Partitions parts_;
  Vector powers_;  // S
  double step_now_ = 0;
  double signal_squares_ = 0;
  double target_squares_ = 0;
  double samples_ = 0;
  std::size_t blocks_heard_ = 0;
  bool is_on_line_ = false;

  Vector gains_;
  Spectra spectra_;
};

}  // namespace

KAFBENCH_PLUGIN(FrequencyDomainFilter)
