// Long filters beside plain twins, which follow the equations of docs/algorithms.md as they stand.
#include <Eigen/Cholesky>
#include <complex>
#include <numbers>
#include <numeric>

#include "support/checks.hpp"
#include "support/plugins.hpp"

using namespace kafbench::test;

namespace {

using Spectrum = std::vector<std::complex<double>>;

double plain_dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(b.begin(), b.end(), a.begin(), 0.0);
}

Spectrum plain_transform(const Spectrum& x, double sign) {
  const auto points = static_cast<double>(x.size());
  Spectrum found(x.size());
  for (std::size_t k = 0; k < x.size(); ++k) {
    for (std::size_t n = 0; n < x.size(); ++n)
      found[k] +=
          x[n] * std::polar(sign < 0 ? 1 : 1 / points,
                            sign * 2 * std::numbers::pi * static_cast<double>(k * n) / points);
  }
  return found;
}

// At step 0.7 or transition 0.99, with smoothing 0.8, regularization 0.1 and uncertainty 1.
class PlainFdaf {
 public:
  PlainFdaf(const Stream& stream, std::size_t block, bool is_kalman)
      : block_(block),
        taps_(stream.dimension),
        is_kalman_(is_kalman),
        uncertainty_((taps_ + block - 1) / block, std::vector<double>(2 * block, 1)),
        weights_(uncertainty_.size() * block),
        powers_(2 * block),
        signal_(weights_.size() + block) {
    for (std::size_t l = taps_; l-- > 1;) signal_.push_back(stream.input(0)[l]);
  }

  // A target that is NaN has no error.
  double learn(std::span<const double> u, double target) {
    const double prediction = plain_dot(weights_, u);
    signal_.push_back(u[0]);
    errors_.emplace_back(std::isnan(target) ? 0 : target - prediction);
    if (errors_.size() == block_) adapt();
    return prediction;
  }

 private:
  void adapt() {
    errors_.insert(errors_.begin(), block_, 0);
    const Spectrum e = plain_transform(std::exchange(errors_, {}), -1);
    std::vector<Spectrum> x;
    for (std::size_t p = 0; p < uncertainty_.size(); ++p) {
      const double* end = signal_.data() + signal_.size() - p * block_;
      x.push_back(plain_transform(Spectrum(end - 2 * block_, end), -1));
    }
    std::vector<double> divisors;
    for (std::size_t k = 0; k < e.size(); ++k) {
      double sum = 0;
      for (std::size_t p = 0; p < x.size(); ++p) sum += uncertainty_[p][k] * std::norm(x[p][k]);
      double& s = powers_[k];
      s = is_kalman_ ? 0.8 * s + 0.2 * std::norm(e[k]) : std::max(0.8 * s + 0.2 * sum, sum);
      divisors.push_back(is_kalman_ ? sum + 2 * s + 0.1 : (s + 0.1) / 0.7);
    }
    for (std::size_t p = 0; p < x.size(); ++p) adapt_part(p, x[p], e, divisors);
  }

  void adapt_part(std::size_t p, const Spectrum& x, Spectrum moves,
                  const std::vector<double>& divisors) {
    std::vector<double>& own = uncertainty_[p];
    for (std::size_t k = 0; k < x.size(); ++k) moves[k] *= own[k] / divisors[k] * conj(x[k]);
    moves = plain_transform(moves, 1);
    Spectrum w(x.size());
    for (std::size_t n = 0; n < block_ && p * block_ + n < taps_; ++n)
      w[n] = weights_[p * block_ + n] += moves[n].real();
    w = plain_transform(w, -1);
    constexpr double kept = 0.99 * 0.99;
    for (std::size_t k = 0; k < x.size() && is_kalman_; ++k)
      own[k] = kept * (1 - own[k] / divisors[k] * std::norm(x[k]) / 2) * own[k] +
               (1 - kept) * std::norm(w[k]);
  }

  std::size_t block_;
  std::size_t taps_;
  bool is_kalman_;
  std::vector<std::vector<double>> uncertainty_;
  std::vector<double> weights_;
  std::vector<double> powers_;
  std::vector<double> signal_;
  Spectrum errors_;
};

// Every `gap`th sample is left out, unless that is 0.
void check_fdaf(std::size_t taps, std::size_t block, const char* update, std::size_t gap = 0) {
  INFO(taps, " taps, block ", block, ", ", std::string(update));
  const Stream whole = line_stream(150, taps);
  PlainFdaf plain(whole, block, update == std::string("kalman"));
  Stream given{taps};
  std::vector<double> expected;
  for (std::size_t n = 0; n < whole.samples(); ++n) {
    const bool is_left_out = gap > 0 && n % gap == gap - 1;
    const double prediction = plain.learn(whole.input(n), is_left_out ? NAN : whole.targets[n]);
    if (is_left_out) continue;
    expected.push_back(prediction);
    given.inputs.insert(given.inputs.end(), whole.input(n).begin(), whole.input(n).end());
    given.targets.push_back(whole.targets[n]);
  }
  const Settings settings{{"block", static_cast<double>(block)},
                          {"update", update},
                          {"step", 0.7},
                          {"smoothing", 0.8},
                          {"regularization", 0.1},
                          {"transition", 0.99},
                          {"uncertainty", 1}};
  CHECK(largest_difference(process("fdaf", settings, given), expected) < 1e-10);
}

// With a bias of 1, at step 0.5 and regularization 0.01. A window of 1 is NLMS.
std::vector<double> plain_projection_steps(const Stream& stream, std::size_t window) {
  const auto size = static_cast<Eigen::Index>(stream.dimension);
  Eigen::VectorXd w = Eigen::VectorXd::Zero(size + 1);
  std::vector<double> predictions;
  for (std::size_t n = 0; n < stream.samples(); ++n) {
    const auto rows = static_cast<Eigen::Index>(std::min(n + 1, window));
    Eigen::MatrixXd u = Eigen::MatrixXd::Ones(rows, size + 1);
    Eigen::VectorXd errors(rows);
    for (Eigen::Index i = 0; i < rows; ++i) {
      u.row(i).head(size) = Eigen::RowVectorXd::Map(stream.input(n - i).data(), size);
      errors[i] = stream.targets[n - i] - u.row(i).dot(w);
    }
    predictions.push_back(stream.targets[n] - errors[0]);
    Eigen::MatrixXd gram = u.lazyProduct(u.transpose());
    gram.diagonal().array() += 0.01;
    const Eigen::VectorXd shares = gram.ldlt().solve(errors);
    w += 0.5 * u.transpose().lazyProduct(shares);
  }
  return predictions;
}

// The signal falls silent, by a factor of 10,000, and then jumps to another.
Stream eventful_line(std::size_t taps) {
  Stream stream = line_stream(400, taps);
  for (std::size_t n = 0; n < stream.samples(); ++n) {
    for (std::size_t l = 0; l < taps; ++l) stream.inputs[n * taps + l] *= n < 150 + l ? 100 : 0.01;
  }
  const Stream other = line_stream(100, taps, 2);
  stream.inputs.insert(stream.inputs.end(), other.inputs.begin(), other.inputs.end());
  stream.targets.insert(stream.targets.end(), other.targets.begin(), other.targets.end());
  return stream;
}

std::vector<double> plain_filtered_x(const Stream& stream, const std::vector<double>& path) {
  std::vector<double> w(stream.dimension);
  std::vector<double> played;
  std::vector<double> predictions(stream.samples());
  for (std::size_t n = 0; n < stream.samples(); ++n) {
    played.push_back(plain_dot(w, stream.input(n)));
    std::vector<double> filtered(w.size());
    for (std::size_t k = 0; k < path.size() && k <= n; ++k) {
      predictions[n] += path[k] * played[n - k];
      for (std::size_t l = 0; l < w.size(); ++l) filtered[l] += path[k] * stream.input(n - k)[l];
    }
    const double gain =
        0.05 * (stream.targets[n] - predictions[n]) / (plain_dot(filtered, filtered) + 0.01);
    for (std::size_t l = 0; l < w.size(); ++l) w[l] += gain * filtered[l];
  }
  return predictions;
}

}  // namespace

TEST_CASE("fdaf follows its equations for any block, from a signal that has already begun") {
  for (const char* update : {"nlms", "kalman"}) {
    for (const auto& [taps, block] : {std::pair{1, 4}, {10, 1}, {37, 2}, {32, 4}, {53, 3}, {6, 14}})
      check_fdaf(taps, block, update);
  }
}

TEST_CASE("to fdaf, a sample that is left out is one without an error") {
  for (const char* update : {"nlms", "kalman"}) check_fdaf(20, 50, update, 7);
}

TEST_CASE("fdaf keeps its weights across a long gap, and goes on learning") {
  const auto model = make_model("fdaf", {}, 100);
  process(*model, line_stream(5003, 100));
  const Stream next = line_stream(200, 100, 2);
  CHECK(normalised_error(next, process(*model, next), 0) < 0.005);
}

TEST_CASE("long nlms and apa follow their equations, on a delay line and off it") {
  for (const Stream& stream : {eventful_line(45), mixed_stream({33}, 200)}) {
    Settings settings{{"step", 0.5}, {"regularization", 0.01}};
    CHECK(largest_difference(process("nlms", settings, stream), plain_projection_steps(stream, 1)) <
          1e-9);
    settings.emplace_back("window", 0.0);
    for (const std::size_t window : {1, 2, 4, 11}) {
      CAPTURE(window);
      settings.back().numbers = {static_cast<double>(window)};
      CHECK(largest_difference(process("apa", settings, stream),
                               plain_projection_steps(stream, window)) < 1e-8);
    }
  }
}

TEST_CASE("filtered-x follows its equations, on a delay line and off it") {
  const std::vector path{0.2, 0.9, -0.4, 0.2, 0.1, 0.1, 0.0, 0.05, 0.1, -0.1, 0.02};
  for (const Stream& stream : {eventful_line(12), mixed_stream({5}, 300)}) {
    const Settings settings{{"secondary_path", path}, {"step", 0.05}, {"regularization", 0.01}};
    CHECK(largest_difference(process("filtered-x", settings, stream),
                             plain_filtered_x(stream, path)) < 1e-9);
  }
}

TEST_CASE("a long model that is loaded continues exactly, in the middle of a block") {
  const Stream stream = line_stream(333, 70);
  const Stream first{70, stream.inputs, {stream.targets.begin(), stream.targets.begin() + 211}};
  const Stream rest{70,
                    {stream.inputs.begin() + 211L * 70, stream.inputs.end()},
                    {stream.targets.begin() + 211, stream.targets.end()}};
  const std::vector<std::pair<std::string, Settings>> filters{
      {"nlms", {{"leakage", 0.01}}},
      {"apa", {}},
      {"rls", {}},
      {"gngd", {}},
      {"lmp", {{"normalized", 1}}},
      {"spline", {{"structure", "hammerstein"}}},
      {"fdaf", {{"block", 6}}},
      {"fdaf", {{"update", "kalman"}}},
      {"filtered-x", {{"secondary_path", {0, 1, 0.5}}, {"expansion", "trigonometric"}}}};
  for (const auto& filter : filters) {
    CAPTURE(filter.first);
    const auto saver = make_model(filter.first, filter.second, 70);
    const auto loader = make_model(filter.first, filter.second, 70);
    process(*saver, first);
    loader->load(saver->save());
    const std::vector<double> whole = process(filter.first, filter.second, stream);
    CHECK(largest_difference(process(*loader, rest), std::span(whole).subspan(211)) == 0);
  }
}
