#include "projection/metric.hpp"

#include <cmath>
#include <kafbench/sdk/square_matrix.hpp>
#include <limits>

namespace kafbench::projection {
namespace {

void fill_pairs(Indices selected, std::span<double> entries, const auto& entry) {
  std::size_t pair = 0;
  for (std::size_t b = 1; b < selected.size(); ++b) {
    for (std::size_t a = 0; a < b; ++a) entries[pair++] = entry(selected[a], selected[b]);
  }
}

class ClosedFormMetric final : public Metric {
 public:
  explicit ClosedFormMetric(ClosedForm form) : form_(std::move(form)) {}

  [[nodiscard]] Changes changes() const override { return Changes::never; }
  [[nodiscard]] double log_unit() const override { return log_unit_; }
  [[nodiscard]] Values inverse_norms() const override { return inverse_norms_; }

  [[nodiscard]] double entry(const Atoms& atoms, std::size_t i, std::size_t j) const override {
    if (i == j) return 1 / (inverse_norms_[i] * inverse_norms_[i]);
    return std::exp(log_entry(atoms, i, j));
  }

  void pairs(const Atoms& atoms, Indices selected, std::span<double> entries) const override {
    fill_pairs(selected, entries,
               [&](std::size_t i, std::size_t j) { return log_entry(atoms, i, j); });
    exponentiate(entries);
  }

  void closeness(const Atoms& atoms, std::size_t atom, std::span<double> scores) const override {
    atoms.dictionary().evaluate(atoms.dictionary().centre(atom));
    const Values distances = atoms.dictionary().squared_distances();
    for (std::size_t i = 0; i < scores.size(); ++i) {
      scores[i] =
          form_.log_product(sites_[i], sites_[atom], distances[i]) - form_.log_norm(sites_[i]);
    }
  }

  void add(const Atoms& atoms) override {
    const std::size_t last = atoms.size() - 1;
    const Input centre = atoms.dictionary().centre(last);
    sites_.push_back({atoms.width(last), dot(centre, centre)});
    const double log_norm = form_.log_norm(sites_.back());
    if (last == 0) log_unit_ = 2 * log_norm;
    inverse_norms_.push_back(std::exp(log_unit_ / 2 - log_norm));
  }

  void remove(const Atoms& /*atoms*/, std::size_t atom) override {
    erase_at(sites_, atom);
    erase_at(inverse_norms_, atom);
  }

  void state(Archive& archive) override { archive(log_unit_, sites_, inverse_norms_); }

 private:
  [[nodiscard]] double log_entry(const Atoms& atoms, std::size_t i, std::size_t j) const {
    const double distance =
        squared_distance(atoms.dictionary().centre(i), atoms.dictionary().centre(j));
    return form_.log_product(sites_[i], sites_[j], distance) - log_unit_;
  }

  ClosedForm form_;
  double log_unit_ = 0;
  std::vector<ClosedForm::Site> sites_;
  Vector inverse_norms_;
};

// A metric that keeps every entry, as a sum of products.
class SumMetric : public Metric {
 public:
  [[nodiscard]] Values inverse_norms() const override { return inverse_norms_; }

  [[nodiscard]] double entry(const Atoms& /*atoms*/, std::size_t i, std::size_t j) const override {
    return sums_(i, j);
  }

  void pairs(const Atoms& /*atoms*/, Indices selected, std::span<double> entries) const override {
    fill_pairs(selected, entries, sums_);
  }

  void closeness(const Atoms& /*atoms*/, std::size_t atom,
                 std::span<double> scores) const override {
    for (std::size_t i = 0; i < scores.size(); ++i) scores[i] = sums_(atom, i) * inverse_norms_[i];
  }

 protected:
  SquareMatrix sums_;
  Vector inverse_norms_;
};

class FiniteSampleMetric final : public SumMetric {
 public:
  explicit FiniteSampleMetric(std::size_t dimension) : probe_(dimension, 1) {}

  [[nodiscard]] Changes changes() const override { return Changes::with_dictionary; }
  [[nodiscard]] double log_unit() const override { return log_unit_; }

  void add(const Atoms& atoms) override {
    const std::size_t last = atoms.size() - 1;
    probe_.add(atoms.dictionary().centre(last), 0, atoms.sigmas()[atoms.width(last)]);
    // The new atom brings a row of sums over the old centres, and its centre a term to every sum.
    border_.assign(last + 1, 0);
    for (std::size_t old = 0; old < last; ++old) {
      const Values f = values_at_centre(old);
      add_scaled(border_, f[last], f);
    }
    sums_.append(border_);
    sums_.add_outer(1, values_at_centre(last));
    update_norms();
  }

  void remove(const Atoms& /*atoms*/, std::size_t atom) override {
    sums_.add_outer(-1, values_at_centre(atom));
    sums_.remove(atom);
    probe_.remove(atom);
    update_norms();
  }

  void state(Archive& archive) override {
    archive(probe_, sums_);
    update_norms();
  }

 private:
  Values values_at_centre(std::size_t atom) {
    probe_.evaluate(probe_.centre(atom));
    return probe_.values();
  }

  void update_norms() {
    inverse_norms_.resize(sums_.size());
    for (std::size_t i = 0; i < sums_.size(); ++i) inverse_norms_[i] = 1 / std::sqrt(sums_(i, i));
    log_unit_ = -std::log(static_cast<double>(sums_.size()));
  }

  Dictionary probe_;  // the same atoms, to evaluate without disturbing the step's values
  double log_unit_ = 0;
  Vector border_;
};

// Selection should rank by f / √(G + f²). That rises with f / √G, so the usual ranking gives the
// same order, and puts a new atom, whose G is 0, first.
class RecursiveMetric final : public SumMetric {
 public:
  [[nodiscard]] Changes changes() const override { return Changes::every_step; }
  [[nodiscard]] double log_unit() const override { return 0; }

  void add(const Atoms& atoms) override {
    sums_.resize(atoms.size());
    inverse_norms_.push_back(std::numeric_limits<double>::infinity());
  }

  void remove(const Atoms& /*atoms*/, std::size_t atom) override {
    sums_.remove(atom);
    erase_at(inverse_norms_, atom);
  }

  void observe(Indices selected, Values f) override {
    for (std::size_t a = 0; a < selected.size(); ++a) {
      const std::span<double> row = sums_.row(selected[a]);
      for (std::size_t b = 0; b < selected.size(); ++b) row[selected[b]] += f[a] * f[b];
      inverse_norms_[selected[a]] = 1 / std::sqrt(row[selected[a]]);
    }
  }

  void state(Archive& archive) override { archive(sums_, inverse_norms_); }
};

}  // namespace

std::unique_ptr<Metric> closed_form_metric(ClosedForm form) {
  return std::make_unique<ClosedFormMetric>(std::move(form));
}

std::unique_ptr<Metric> finite_sample_metric(std::size_t dimension) {
  return std::make_unique<FiniteSampleMetric>(dimension);
}

std::unique_ptr<Metric> recursive_metric() { return std::make_unique<RecursiveMetric>(); }

}  // namespace kafbench::projection
