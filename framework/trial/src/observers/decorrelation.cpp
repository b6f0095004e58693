// How well an algorithm's metric M decorrelates its atoms. With R the mean of f fᵀ over some
// inputs, the matrix in question is M^(−1/2) R M^(−1/2). Ohnishi and Yukawa, section V-A.
#include <Eigen/Eigenvalues>
#include <Eigen/SVD>

#include "observer.hpp"

namespace kafbench::trial {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;

constexpr double epsilon = std::numeric_limits<double>::epsilon();

std::vector<double> flattened(const MatrixXd& matrix) {
  return {matrix.data(), matrix.data() + matrix.size()};
}

MatrixXd unflattened(const std::vector<double>& entries, Index rows) {
  return MatrixXd::Map(entries.data(), rows, static_cast<Index>(entries.size()) / rows);
}

MatrixXd triangle_of(const MatrixXd& tall) {
  const Eigen::HouseholderQR<MatrixXd> factors(tall);
  MatrixXd triangle = MatrixXd::Zero(tall.cols(), tall.cols());
  for (Index i = 0; i < std::min(tall.rows(), tall.cols()); ++i) {
    for (Index j = i; j < tall.cols(); ++j) triangle(i, j) = factors.matrixQR()(i, j);
  }
  return triangle;
}

MatrixXd inverse_root(const MatrixXd& metric) {
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(metric);
  const Eigen::VectorXd& values = solver.eigenvalues();
  const MatrixXd scaled =
      solver.eigenvectors() *
      values.cwiseMax(epsilon * values.maxCoeff()).cwiseSqrt().cwiseInverse().asDiagonal();
  return scaled.lazyProduct(solver.eigenvectors().transpose());
}

class SpreadObserver final : public ObserverOf<Decorrelation> {
 public:
  using ObserverOf::ObserverOf;

  [[nodiscard]] std::vector<schedule::Course::Point> pauses(
      const schedule::Course& course, const host::Model& /*model*/) const override {
    std::vector<schedule::Course::Point> points;
    for (const std::size_t checkpoint : wanted_.checkpoints)
      points.push_back(course.before(checkpoint));
    return points;
  }
  void look(host::Model& model, std::size_t pause) override { spreads_[pause] = measure(model); }
  void finish(host::Model& /*model*/) override { result_.heat_map = heat_map(); }

 private:
  // The ratio of the matrix's largest eigenvalue to its least, or NaN if the model has no atoms or
  // too many.
  double measure(host::Model& model);
  // The matrix of the last measure(), or nothing if that gave NaN.
  [[nodiscard]] std::optional<results::HeatMap> heat_map() const;

  results::Curve& spreads_ = new_curve("spreads", wanted_.checkpoints.size());
  std::vector<double> values_;    // F: a row of atoms' values for each input
  std::vector<double> triangle_;  // T of F = QT, which holds until the dictionary changes
  std::vector<double> whitened_;  // T M^(−1/2)
  std::size_t atoms_ = 0;
};

double SpreadObserver::measure(host::Model& model) {
  const std::size_t atoms = model.atoms().value_or(0);
  atoms_ = 0;
  if (atoms == 0 || atoms > Decorrelation::most_atoms) return std::nan("");
  const auto size = static_cast<Index>(atoms);

  std::vector<double> values(wanted_.inputs.size() / trial_.samples->layout().dimension() * atoms);
  model.atom_values(wanted_.inputs, values);
  if (values != values_) {
    triangle_ = flattened(triangle_of(unflattened(values, size).transpose()));
    values_ = std::move(values);
  }
  const MatrixXd whitened =
      unflattened(triangle_, size).lazyProduct(inverse_root(unflattened(model.metric(), size)));
  if (!whitened.allFinite() || whitened.isZero(0)) return std::nan("");
  whitened_ = flattened(whitened / whitened.cwiseAbs().maxCoeff());
  atoms_ = atoms;

  // The eigenvalues are the squared singular values of F M^(−1/2). Those stay positive at spreads
  // where an eigensolver on the matrix itself would return negative ones.
  const Eigen::VectorXd singular =
      Eigen::JacobiSVD<MatrixXd, Eigen::NoQRPreconditioner>(whitened).singularValues();
  return std::min(std::pow(singular[0] / singular[size - 1], 2), results::greatest_spread);
}

std::optional<results::HeatMap> SpreadObserver::heat_map() const {
  if (atoms_ == 0) return std::nullopt;
  const MatrixXd whitened = unflattened(whitened_, static_cast<Index>(atoms_));
  const MatrixXd matrix = whitened.transpose().lazyProduct(whitened);
  const double largest = matrix.cwiseAbs().maxCoeff();

  results::HeatMap map{.atoms = atoms_, .side = std::min<std::size_t>(atoms_, 64)};
  map.cells.resize(map.side * map.side);
  for (std::size_t i = 0; i < atoms_; ++i) {
    for (std::size_t j = 0; j < atoms_; ++j) {
      double& cell = map.cells[i * map.side / atoms_ * map.side + j * map.side / atoms_];
      const double entry = matrix(static_cast<Index>(i), static_cast<Index>(j)) / largest;
      if (std::abs(entry) > std::abs(cell)) cell = entry;
    }
  }
  return map;
}

}  // namespace

std::unique_ptr<Observer> observe(const Decorrelation& wanted, const Trial& trial,
                                  TrialResult& result) {
  return std::make_unique<SpreadObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
