#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <pipeline/selection.hpp>
#include <set>
#include <utility>

namespace kafbench::pipeline {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// Of the squared error. On a long file, less than this would pass the criterion and not repay the
// dimension that it adds.
constexpr double least_gain = 0.01;
// What is left of a term or of the targets, in squares, below which it is only rounding.
constexpr double rounding_floor = 1e-14;

// With a mean square of 1 about its mean. A missing value takes the one before, so that a term can
// be ranked before its rows are known.
VectorXd filled_and_scaled(std::span<const double> values) {
  VectorXd filled(values.size());
  const auto known = std::ranges::find_if(values, [](double x) { return !std::isnan(x); });
  double last = known == values.end() ? 0 : *known;
  for (Index i = 0; i < filled.size(); ++i)
    filled[i] = last = std::isnan(values[i]) ? last : values[i];
  filled.array() -= filled.mean();
  const double size = filled.cwiseAbs().maxCoeff();
  if (size == 0) return filled;
  filled /= size;
  return filled * (std::sqrt(static_cast<double>(filled.size())) / filled.norm());
}

// The least-squares fit on some rows, as an orthonormal basis and a residual.
struct Fit {
  VectorXd rows;  // 1 for each that counts
  MatrixXd basis;
  VectorXd residual;

  Fit(const VectorXd& counted, const VectorXd& targets)
      : rows(counted), basis(counted.normalized()), residual(beyond(targets)) {}

  // Twice, since once leaves rounding of the size of what is taken away.
  [[nodiscard]] VectorXd beyond(const VectorXd& term) const {
    VectorXd rest = term.cwiseProduct(rows);
    for (int pass = 0; pass < 2; ++pass) rest -= basis * (basis.transpose() * rest);
    return rest;
  }

  void add(const VectorXd& term) {
    const VectorXd rest = beyond(term);
    if (rest.squaredNorm() <= rounding_floor * rows.sum()) return;
    basis.conservativeResize(Eigen::NoChange, basis.cols() + 1);
    basis.rightCols<1>() = rest.normalized();
    residual -= basis.rightCols<1>() * basis.rightCols<1>().dot(residual);
  }

  [[nodiscard]] double squares() const {
    return residual.squaredNorm() + rounding_floor * rows.sum();
  }
};

class Selector {
 public:
  Selector(std::span<const double> targets, const std::vector<Candidate>& candidates,
           const Admission& admits, std::span<const double> times)
      : candidates_(candidates),
        admits_(admits),
        times_(times),
        targets_(filled_and_scaled(targets)),
        fit_(VectorXd::Ones(targets_.size()), targets_) {
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      for (int power = 1; power <= (candidates[i].may_bend ? 3 : 1); ++power)
        terms_.push_back({i, power, candidates[i].penalty + (power > 1 ? 3 : 0)});
    }
    values_.resize(targets_.size(), std::ssize(terms_));
    for (Index j = 0; j < values_.cols(); ++j) {
      const Term& term = terms_[j];
      values_.col(j) =
          term.power == 1
              ? filled_and_scaled(candidates[term.candidate].values)
              : VectorXd(values_.col(j - 1).cwiseProduct(values_.col(j + 1 - term.power)));
    }
  }

  void run(std::size_t most_terms) {
    while (chosen_.size() < most_terms && take_best()) {
    }
    // An early term may only have stood in for later ones.
    for (std::size_t i = 0; i < chosen_.size();) {
      std::vector<Index> rest = chosen_;
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
      Fit without = fit_of(rest, fit_.rows);
      if (is_worth(chosen_[i], without, fit_.squares() / without.squares())) {
        ++i;
      } else {
        chosen_ = std::move(rest);
        fit_ = std::move(without);
      }
    }
  }

  [[nodiscard]] std::vector<std::size_t> chosen_candidates() const {
    std::set<std::size_t> all;
    for (const Index j : chosen_) all.insert(terms_[j].candidate);
    return {all.begin(), all.end()};
  }

  // As a share of the targets' spread.
  [[nodiscard]] double error() const { return std::sqrt(fit_.squares() / fit_.rows.sum()); }

  [[nodiscard]] double design_effect() const { return design_effect(fit_.residual); }

 private:
  [[nodiscard]] double design_effect(const VectorXd& shares) const {
    double together = 0;
    double sum = 0;
    for (std::size_t i = 0; i < times_.size(); ++i) {
      sum += shares[static_cast<Index>(i)];
      if (i + 1 == times_.size() || times_[i + 1] != times_[i])
        together += std::pow(std::exchange(sum, 0), 2);
    }
    return std::fmax(together / shares.squaredNorm(), 1);
  }

  struct Term {
    std::size_t candidate;
    int power;
    double penalty;
    bool is_out = false;
    double design_effect = 1;  // known once it has been tried
  };

  [[nodiscard]] Fit fit_of(const std::vector<Index>& terms, const VectorXd& rows) const {
    Fit fit(rows, targets_);
    for (const Index j : terms) fit.add(values_.col(j));
    return fit;
  }

  // `left` is the share of the squared error that the term leaves.
  [[nodiscard]] double merit(Index term, const Fit& before, double left) const {
    const double count = before.rows.sum() / terms_[term].design_effect;
    const double freedom = count - static_cast<double>(before.basis.cols()) - 1;
    if (freedom < 5 || !(left < 1 - least_gain)) return -1;
    return -freedom * std::log(std::max(left, rounding_floor)) - std::log(count) -
           terms_[term].penalty;
  }
  [[nodiscard]] bool is_worth(Index term, const Fit& before, double left) const {
    return merit(term, before, left) > 0;
  }

  bool take_best() {
    const VectorXd squares = values_.colwise().squaredNorm();
    const VectorXd new_squares =
        squares - (fit_.basis.transpose() * values_).colwise().squaredNorm().transpose();
    const VectorXd products = values_.transpose() * fit_.residual;
    std::vector<std::pair<double, Index>> ranking;
    for (Index j = 0; j < values_.cols(); ++j) {
      if (terms_[j].is_out || new_squares[j] <= 100 * rounding_floor * squares[j]) continue;
      const double value =
          merit(j, fit_, 1 - products[j] * products[j] / new_squares[j] / fit_.squares());
      if (value > 0) ranking.emplace_back(-value, j);
    }
    std::ranges::sort(ranking);
    return std::ranges::any_of(ranking, [&](const auto& entry) { return try_term(entry.second); });
  }

  // Exactly, on the rows that have it.
  bool try_term(Index j) {
    terms_[j].is_out = true;
    const std::size_t candidate = terms_[j].candidate;
    VectorXd rows = fit_.rows;
    for (Index i = 0; i < rows.size(); ++i) {
      if (std::isnan(candidates_[candidate].values[i])) rows[i] = 0;
    }
    if (rows.sum() < 8) return false;
    const Fit before = rows == fit_.rows ? fit_ : fit_of(chosen_, rows);
    // One wild row can make a term look good. This score allows for errors of unequal size.
    const VectorXd rest = before.beyond(values_.col(j));
    const VectorXd shares = rest.cwiseProduct(before.residual);
    if (shares.sum() * shares.sum() <= 0.75 * std::log(rows.sum()) * shares.squaredNorm())
      return false;
    Fit after = before;
    after.add(values_.col(j));
    terms_[j].design_effect = design_effect(rest.cwiseProduct(after.residual));
    const double left = after.squares() / before.squares();
    if (!is_worth(j, before, left) ||
        (admits_ && !admits_(chosen_candidates(), candidate, std::sqrt(left))))
      return false;
    if (rows != fit_.rows) values_ = rows.asDiagonal() * values_;
    chosen_.push_back(j);
    fit_ = std::move(after);
    return true;
  }

  const std::vector<Candidate>& candidates_;
  const Admission& admits_;
  std::span<const double> times_;
  VectorXd targets_;
  std::vector<Term> terms_;
  MatrixXd values_;  // a column for each term, with 0 in the rows that no longer count
  std::vector<Index> chosen_;
  Fit fit_;
};

}  // namespace

Selected select_forward(std::span<const double> targets, const std::vector<Candidate>& candidates,
                        std::size_t most_terms, const Admission& admits,
                        std::span<const double> times) {
  if (targets.empty()) return {};
  Selector selector(targets, candidates, admits, times);
  selector.run(most_terms);
  const Eigen::Map<const Eigen::ArrayXd> all(targets.data(), std::ssize(targets));
  return {selector.chosen_candidates(),
          selector.error() * std::sqrt((all - all.mean()).square().mean()),
          selector.design_effect()};
}

}  // namespace kafbench::pipeline
