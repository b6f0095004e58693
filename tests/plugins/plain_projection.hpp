// The projection family, written straight from its equations with normalised atoms and dense
// solves. It is the slow twin of the engine, and shares no code with it.
#pragma once

#include <Eigen/Core>
#include <string>
#include <vector>

#include "support/plugins.hpp"

namespace kafbench::test {

struct PlainSettings {
  std::string plugin;
  std::string scaling = "invariant";
  std::string novelty = "coherence";
  bool rkhs_coherence = false;
  double prior_sigma = 0;  ///< 0 for the flat prior
  std::vector<double> sigmas{1, 0.5, 0.25};
  double step = 0.4;
  double coherence = 0.85;
  double ald_threshold = 0.1;
  double blend = 0.99;
  double regularization = 1e-3;
  std::size_t update_size = 5;
  std::size_t window = 8;
  std::size_t budget = 1000;

  /// The same, for the plugin.
  [[nodiscard]] Settings for_plugin() const;
};

class PlainProjection {
 public:
  struct Atom {
    Eigen::VectorXd centre;
    double variance;

    [[nodiscard]] double operator()(const Eigen::VectorXd& u) const;
  };

  explicit PlainProjection(PlainSettings settings) : settings_(std::move(settings)) {}

  double learn(std::span<const double> input, double target);

  [[nodiscard]] const std::vector<Atom>& atoms() const { return atoms_; }

 private:
  [[nodiscard]] double closed_form(const Atom& f, const Atom& g, bool in_rkhs) const;
  [[nodiscard]] double novelty_coherence(const Atom& f, const Atom& g) const;
  [[nodiscard]] bool is_new(const Atom& candidate) const;
  [[nodiscard]] Eigen::VectorXd values(const Eigen::VectorXd& u) const;
  [[nodiscard]] Eigen::MatrixXd gram() const;
  [[nodiscard]] Eigen::MatrixXd regularised(const Eigen::MatrixXd& g) const;
  void fold(Eigen::Index atom);
  void add(const Atom& atom);
  void update(const Eigen::VectorXd& u, double error);

  PlainSettings settings_;
  std::vector<Atom> atoms_;
  Eigen::VectorXd coefficients_;
  Eigen::MatrixXd running_sum_;
  std::vector<Eigen::VectorXd> window_;
};

}  // namespace kafbench::test
