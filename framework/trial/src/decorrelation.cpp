#include "decorrelation.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/SVD>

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

}  // namespace

double Decorrelation::measure(host::Model& model) {
  const std::size_t atoms = model.atoms().value_or(0);
  atoms_ = 0;
  if (atoms == 0 || atoms > most_measured_atoms) return std::nan("");
  const auto size = static_cast<Index>(atoms);

  std::vector<double> values(inputs_.size() / dimension_ * atoms);
  model.atom_values(inputs_, values);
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

std::optional<results::HeatMap> Decorrelation::heat_map() const {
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

}  // namespace kafbench::trial
