#include <cmath>

#include "projection/metric.hpp"

namespace kafbench::projection {
namespace {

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
    atoms.dictionary().squared_distances_from(atoms.dictionary().centre(atom), distances_);
    form_.rank_by_coherence(sites_, sites_[atom], distances_, scores);
  }

  void add(const Atoms& atoms) override {
    const std::size_t last = atoms.size() - 1;
    const Input centre = atoms.dictionary().centre(last);
    sites_.push_back({atoms.width(last), dot(centre, centre)});
    const double log_norm = form_.log_norm(sites_.back());
    if (last == 0) log_unit_ = 2 * log_norm;
    inverse_norms_.push_back(std::exp(log_unit_ / 2 - log_norm));
    distances_.reserve(inverse_norms_.capacity() + detail::group_size);
  }

  void remove(std::size_t atom) override {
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
  mutable Vector distances_;
};

}  // namespace

std::unique_ptr<Metric> closed_form_metric(ClosedForm form) {
  return std::make_unique<ClosedFormMetric>(std::move(form));
}

}  // namespace kafbench::projection
