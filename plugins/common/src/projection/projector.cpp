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
      follows_changes_(has_full_updates() && (metric_->changes() == Metric::Changes::never ||
                                              (metric_->changes() == Metric::Changes::every_step &&
                                               options.paper_scaling))) {}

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
  size_buffers(atoms);
  factor_is_current_ = follows_changes_;
  if (!follows_changes_) return;

  const std::size_t last = atoms.size() - 1;
  column_.resize(last);
  for (std::size_t i = 0; i < last; ++i) column_[i] = entry(atoms, i, last);
  factor_.append(column_, entry(atoms, last, last));
}

void Projector::fold_and_remove(Atoms& atoms, std::size_t atom) {
  choose_neighbours(atoms, atom);
  column_.clear();
  for (const std::size_t i : neighbours_) column_.push_back(metric_->entry(atoms, i, atom));

  if (follows_changes_) factor_.remove(atom);
  if (!neighbours_.empty()) {
    if (are_few(neighbours_)) {
      solve_few(atoms, neighbours_, column_);
    } else {
      if (!follows_changes_) factor(atoms, neighbours_);
      factor_.solve(column_);
    }
  }
  const std::span<double> h = atoms.weights();
  for (std::size_t a = 0; a < neighbours_.size(); ++a) h[neighbours_[a]] += h[atom] * column_[a];
  metric_->remove(atoms, atom);
}

void Projector::choose_neighbours(const Atoms& atoms, std::size_t atom) {
  const auto other = [atom](std::size_t i) { return i < atom ? i : i + 1; };
  if (has_full_updates()) {
    nearest_.keep_all(atoms.size() - 1);
  } else {
    metric_->closeness(atoms, atom, closeness_);
    nearest_.keep_best(options_.update_size, atoms.size() - 1,
                       [&](std::size_t i) { return closeness_[other(i)]; });
  }
  neighbours_.clear();
  for (const std::size_t i : nearest_.atoms()) neighbours_.push_back(other(i));
}

// They grow with the dictionary, so that a step at the budget allocates nothing.
void Projector::size_buffers(const Atoms& atoms) {
  const std::size_t most =
      has_full_updates() ? atoms.size() : std::min(options_.update_size, atoms.size());
  closeness_.resize(atoms.size());
  column_.resize(most);
  neighbours_.resize(most);
  nearest_.reserve(most);
}

bool Projector::are_few(Indices selected) const {
  return !has_full_updates() && selected.size() <= SmallSystem::most_rows;
}

void Projector::factor(const Atoms& atoms, Indices selected) {
  factor_.factor(selected.size(), [&](std::size_t a, std::size_t b) {
    return entry(atoms, selected[a], selected[b]);
  });
}

double Projector::solve(const Atoms& atoms, Indices selected, std::span<double> f) {
  metric_->observe(selected, f);
  if (are_few(selected))
    return solve_few(atoms, selected, f) + options_.regularization * denominator_unit(selected);
  const bool changed = metric_->changes() == Metric::Changes::every_step;
  if (follows_changes_) {
    if (changed) factor_.add_outer(options_.blend, f);
  } else if (changed || !factor_is_current_) {
    factor(atoms, selected);
    factor_is_current_ = has_full_updates();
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

void Projector::trust_metric_less() {
  options_.blend = std::clamp(1 - 10 * (1 - options_.blend), 0.0, 0.99);
}

// Any factor that does not follow the changes can be made again from the metric.
void Projector::state(Archive& archive, const Atoms& atoms) {
  metric_->state(archive);
  if (follows_changes_) archive(factor_);
  if (archive.version() >= 2) archive(options_.blend);
  update_units(atoms);
  size_buffers(atoms);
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
