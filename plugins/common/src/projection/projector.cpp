#include "projection/projector.hpp"

#include <algorithm>
#include <cmath>
#include <kafbench/sdk/small_system.hpp>

namespace kafbench::projection {
namespace {

// Where the paper's regularisers overflow, learning has long stopped. It should not become NaN.
double bounded_exp(double exponent) { return std::exp(std::clamp(exponent, -690.0, 690.0)); }

}  // namespace

Projector::Projector(std::unique_ptr<Metric> metric, Options options)
    : metric_(std::move(metric)),
      options_(options),
      follows_changes_(
          options.full_updates &&
          (metric_->changes() == Metric::Changes::never ||
           (metric_->changes() == Metric::Changes::every_step && options.paper_scaling))) {}

double Projector::entry(const Atoms& atoms, std::size_t i, std::size_t j) const {
  const double gram = metric_->entry(atoms, i, j);
  if (i != j) return options_.blend * gram;
  if (!options_.paper_scaling) return gram;
  return options_.blend * gram + (1 - options_.blend) * identity_[atoms.width(i)];
}

double Projector::public_factor(const Atoms& atoms, std::size_t atom) const {
  if (options_.paper_scaling) return bounded_exp(atoms.log_peak(atoms.width(atom)));
  return metric_->inverse_norms()[atom] / std::sqrt(unit_);
}

double Projector::public_entry(const Atoms& atoms, std::size_t i, std::size_t j) const {
  return entry(atoms, i, j) * (public_factor(atoms, i) * unit_) * public_factor(atoms, j);
}

void Projector::add(const Atoms& atoms) {
  metric_->add(atoms);
  update_units(atoms);
  factor_is_current_ = follows_changes_;
  if (!follows_changes_) return;

  const std::size_t last = atoms.size() - 1;
  column_.resize(last);
  for (std::size_t i = 0; i < last; ++i) column_[i] = entry(atoms, i, last);
  factor_.append(column_, entry(atoms, last, last));
}

void Projector::remove(const Atoms& atoms, std::size_t atom) {
  metric_->remove(atoms, atom);
  if (follows_changes_) factor_.remove(atom);
}

double Projector::solve(const Atoms& atoms, Indices selected, std::span<double> f) {
  metric_->observe(selected, f);
  if (!options_.full_updates && selected.size() <= SmallSystem::most_rows)
    return solve_few(atoms, selected, f) + options_.regularization * denominator_unit(selected);
  const bool changed = metric_->changes() == Metric::Changes::every_step;
  if (follows_changes_) {
    if (changed) factor_.add_outer(options_.blend, f);
  } else if (changed || !factor_is_current_) {
    factor_.factor(selected.size(), [&](std::size_t a, std::size_t b) {
      return entry(atoms, selected[a], selected[b]);
    });
    factor_is_current_ = options_.full_updates;
  }
  return factor_.solve(f) + options_.regularization * denominator_unit(selected);
}

double Projector::solve_few(const Atoms& atoms, Indices selected, std::span<double> f) const {
  const std::size_t size = selected.size();
  std::array<double, SmallSystem::most_rows * SmallSystem::most_rows / 2> gram;
  metric_->pairs(atoms, selected, std::span(gram).first(size * (size - 1) / 2));
  SmallSystem system(size);
  std::size_t pair = 0;
  for (std::size_t b = 0; b < size; ++b) {
    for (std::size_t a = 0; a < b; ++a) system.set(a, b, options_.blend * gram[pair++]);
    system.set(b, b, entry(atoms, selected[b], selected[b]));
  }
  return system.solve(f);
}

// Any factor that does not follow the changes can be made again from the metric.
void Projector::state(Archive& archive, const Atoms& atoms) {
  metric_->state(archive);
  if (follows_changes_) archive(factor_);
  update_units(atoms);
}

void Projector::update_units(const Atoms& atoms) {
  unit_ = bounded_exp(metric_->log_unit());
  identity_.resize(atoms.sigmas().size());
  for (std::size_t width = 0; width < identity_.size(); ++width) {
    identity_[width] = bounded_exp(-2 * atoms.log_peak(width) - metric_->log_unit());
  }
}

double Projector::denominator_unit(Indices selected) const {
  if (options_.paper_scaling) return unit_;
  const Values inverse_norms = metric_->inverse_norms();
  double largest = 0;
  for (const std::size_t i : selected) largest = std::max(largest, inverse_norms[i]);
  return largest * largest;
}

}  // namespace kafbench::projection
