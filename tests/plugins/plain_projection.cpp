#include "plugins/plain_projection.hpp"

#include <Eigen/Cholesky>
#include <numbers>
#include <numeric>

namespace kafbench::test {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr double two_pi = 2 * std::numbers::pi;

double normal(const VectorXd& a, const VectorXd& b, double variance) {
  return std::pow(two_pi * variance, -0.5 * static_cast<double>(a.size())) *
         std::exp(-(a - b).squaredNorm() / (2 * variance));
}

// The `count` highest scores, or all of them for 0. Ties go to the first.
std::vector<Index> best(const VectorXd& scores, std::size_t count) {
  std::vector<Index> order(scores.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](Index i, Index j) { return scores[i] > scores[j]; });
  if (count != 0 && count < order.size()) order.resize(count);
  return order;
}

VectorXd solve(const MatrixXd& matrix, const VectorXd& b) { return matrix.llt().solve(b); }

}  // namespace

Settings PlainSettings::for_plugin() const {
  Settings settings{{"scaling", scaling.c_str()},
                    {"sigmas", sigmas},
                    {"step", step},
                    {"coherence", coherence},
                    {"metric_blend", blend},
                    {"regularization", regularization},
                    {"update_size", static_cast<double>(update_size)},
                    {"budget", static_cast<double>(budget)}};
  if (plugin == "chypass" || plugin == "l2-analytical") {
    settings.insert(settings.end(),
                    {{"novelty", novelty.c_str()}, {"ald_threshold", ald_threshold}});
  } else {
    settings.emplace_back("window", static_cast<double>(window));
  }
  if (rkhs_coherence) settings.emplace_back("coherence_space", "rkhs");
  if (prior_sigma > 0)
    settings.insert(settings.end(), {{"prior", "gaussian"}, {"prior_sigma", prior_sigma}});
  return settings;
}

double PlainProjection::Atom::operator()(const VectorXd& u) const {
  return normal(u, centre, variance);
}

double PlainProjection::closed_form(const Atom& f, const Atom& g, bool in_rkhs) const {
  const double p = f.variance;
  const double q = g.variance;
  if (in_rkhs) return p == q ? normal(f.centre, g.centre, p) : 0;
  if (settings_.prior_sigma == 0) return normal(f.centre, g.centre, p + q);
  const double t = settings_.prior_sigma * settings_.prior_sigma;
  const double w = t * p + t * q + p * q;
  const double exponent = t * (f.centre - g.centre).squaredNorm() + q * f.centre.squaredNorm() +
                          p * g.centre.squaredNorm();
  return std::pow(two_pi * std::sqrt(w), -static_cast<double>(f.centre.size())) *
         std::exp(-exponent / (2 * w));
}

double PlainProjection::novelty_coherence(const Atom& f, const Atom& g) const {
  const bool in_rkhs = settings_.rkhs_coherence || settings_.plugin == "chypass";
  const auto product = [&](const Atom& a, const Atom& b) {
    if (in_rkhs || settings_.plugin == "l2-analytical") return closed_form(a, b, in_rkhs);
    double sum = 0;
    for (const VectorXd& x : window_) sum += a(x) * b(x);
    return sum;
  };
  return product(f, g) / std::sqrt(product(f, f) * product(g, g));
}

bool PlainProjection::is_new(const Atom& candidate) const {
  if (atoms_.empty()) return true;
  const auto size = static_cast<Index>(atoms_.size());
  VectorXd c(size);
  for (Index i = 0; i < size; ++i) c[i] = novelty_coherence(atoms_[i], candidate);
  if (settings_.novelty == "coherence") return c.maxCoeff() <= settings_.coherence;

  const auto span = best(c, settings_.novelty == "ald" ? 0 : settings_.update_size);
  MatrixXd among(span.size(), span.size());
  for (Index i = 0; i < among.rows(); ++i) {
    for (Index j = 0; j < among.rows(); ++j)
      among(i, j) = novelty_coherence(atoms_[span[i]], atoms_[span[j]]);
  }
  const VectorXd with_candidate = c(span);
  return 1 - with_candidate.dot(solve(among, with_candidate)) >= settings_.ald_threshold;
}

VectorXd PlainProjection::values(const VectorXd& u) const {
  VectorXd f(atoms_.size());
  for (Index i = 0; i < f.size(); ++i) f[i] = atoms_[i](u);
  return f;
}

MatrixXd PlainProjection::gram() const {
  if (settings_.plugin == "l2-recursive") return running_sum_;
  const auto size = static_cast<Index>(atoms_.size());
  MatrixXd gram = MatrixXd::Zero(size, size);
  for (Index i = 0; i < size; ++i) {
    if (settings_.plugin == "l2-finite-sample") {
      const VectorXd f = values(atoms_[i].centre);
      gram += f * f.transpose() / static_cast<double>(size);
      continue;
    }
    for (Index j = 0; j < size; ++j)
      gram(i, j) = closed_form(atoms_[i], atoms_[j], settings_.plugin == "chypass");
  }
  return gram;
}

MatrixXd PlainProjection::regularised(const MatrixXd& g) const {
  MatrixXd metric = settings_.blend * g;
  for (Index i = 0; i < g.rows(); ++i)
    metric(i, i) += (1 - settings_.blend) * (settings_.scaling == "paper" ? 1 : g(i, i));
  return metric;
}

void PlainProjection::fold(Index atom) {
  const MatrixXd g = gram();
  VectorXd coherences = g.col(atom).cwiseQuotient(g.diagonal().cwiseSqrt());
  coherences[atom] = -1;
  auto neighbours = best(coherences, settings_.update_size);
  std::erase(neighbours, atom);
  coefficients_(neighbours) +=
      coefficients_[atom] * solve(regularised(g(neighbours, neighbours)), g(neighbours, atom));
}

void PlainProjection::add(const Atom& atom) {
  if (atoms_.size() == settings_.budget) {
    std::vector<Index> kept =
        best(coefficients_.cwiseAbs().cwiseProduct(gram().diagonal().cwiseSqrt()), 0);
    fold(kept.back());
    atoms_.erase(atoms_.begin() + kept.back());
    kept.pop_back();
    std::sort(kept.begin(), kept.end());
    coefficients_ = VectorXd(coefficients_(kept));
    running_sum_ = MatrixXd(running_sum_(kept, kept));
  }
  atoms_.push_back(atom);
  const auto size = static_cast<Index>(atoms_.size());
  coefficients_.conservativeResizeLike(VectorXd::Zero(size));
  running_sum_.conservativeResizeLike(MatrixXd::Zero(size, size));
}

void PlainProjection::update(const VectorXd& u, double error) {
  const VectorXd all = values(u);
  VectorXd norms = gram().diagonal();
  if (settings_.plugin == "l2-recursive") norms += all.cwiseAbs2();
  const auto selected = best(all.cwiseQuotient(norms.cwiseSqrt()), settings_.update_size);
  const VectorXd f = all(selected);
  running_sum_(selected, selected) += MatrixXd(f * f.transpose());

  const bool paper = settings_.scaling == "paper";
  const MatrixXd g = gram()(selected, selected);
  double unit = paper ? 1 : 0;
  for (Index i = 0; i < f.size(); ++i) {
    const Atom& atom = atoms_[selected[i]];
    if (!paper) unit = std::max(unit, std::pow(atom(atom.centre), 2) / g(i, i));
  }
  const VectorXd z = solve(regularised(g), f);
  coefficients_(selected) +=
      settings_.step * error * z / (f.dot(z) + settings_.regularization * unit);
}

double PlainProjection::learn(std::span<const double> input, double target) {
  const VectorXd u = Eigen::Map<const VectorXd>(input.data(), static_cast<Index>(input.size()));
  const double prediction = coefficients_.dot(values(u));
  window_.push_back(u);
  if (window_.size() > settings_.window) window_.erase(window_.begin());
  for (const double sigma : settings_.sigmas) {
    if (const Atom candidate{u, sigma * sigma}; is_new(candidate)) {
      add(candidate);
      break;
    }
  }
  update(u, target - coefficients_.dot(values(u)));
  return prediction;
}

}  // namespace kafbench::test
