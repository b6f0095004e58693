#include "projection/algorithm.hpp"

#include <common/parameters.hpp>

namespace kafbench::projection {

Algorithm::Algorithm(const Settings& settings, Atoms atoms, std::unique_ptr<Novelty> novelty,
                     std::unique_ptr<Metric> gram)
    : step_(settings.real("step")),
      decay_(settings),
      min_error_(settings.real("min_error")),
      hyperslab_(settings.real("hyperslab")),
      regularization_(settings.real("regularization")),
      update_size_(settings.integer("update_size")),
      budget_(settings.integer("budget")),
      has_brake_(update_size_ != 0 && settings.choice("scaling") == "invariant"),
      atoms_(std::move(atoms)),
      novelty_(std::move(novelty)),
      metric_(std::move(gram), settings.real("metric_blend"),
              settings.choice("scaling") == "paper"),
      solver_(choose_solver(metric_, atoms_, update_size_)) {}

double Algorithm::learn(Input u, double target) {
  const double prediction = atoms_.dictionary().evaluate(u);
  double error = target - prediction;

  // The novelty criterion (section III-C): a large error, and an atom at u that is unlike all
  // others.
  novelty_->observe(atoms_, u);
  if (atoms_.size() == 0 || error_is_large(error, prediction, min_error_)) {
    if (const auto width = novelty_->first_new_width(atoms_, u)) {
      if (atoms_.size() == budget_) error -= make_way();
      grow(u, *width);
    }
  }

  project(select(), error);
  if (has_brake_) brake_if_running_away(prediction, target);
  return prediction;
}

// The new atom's coefficient is 0, so the function stays as it is.
void Algorithm::grow(Input u, std::size_t width) {
  atoms_.add(u, width);
  novelty_->add(atoms_, u);
  metric_.gram().add(atoms_);
  metric_.update_units(atoms_);
  solver_->add();
  size_buffers();
}

// Selective update (section III-D): to solve with all of R costs at least O(r²), so move only the s
// atoms most coherent with u, those with the largest fᵢ(u) / √Gᵢᵢ.
Indices Algorithm::select() {
  const Values f = atoms_.dictionary().values();
  update_size_ == 0
      ? selection_.keep_all(f.size())
      : selection_.keep_largest_products(update_size_, f, metric_.gram().inverse_norms());
  return selection_.atoms();
}

// The relaxed projection onto the hyperslab |hᵀf − d| ≤ ρ (sections III-A and III-D), on the
// selected atoms:
//
//   h += λ sign(e) max(|e| − ρ, 0) R⁻¹f / (fᵀR⁻¹f + γ_update · p)
void Algorithm::project(Indices selected, double error) {
  const std::span z = std::span(z_).first(selected.size());
  for (std::size_t a = 0; a < z.size(); ++a) z[a] = atoms_.dictionary().values()[selected[a]];
  metric_.gram().observe(selected, z);
  const double denominator =
      solver_->solve(selected, z) + regularization_ * metric_.denominator_unit(selected);

  const double gain = decay_.next(step_) * outside_hyperslab(error, hyperslab_);
  // The denominator is 0 only if no atom reaches u, and then there is nothing to move.
  if (!(denominator > 0)) return;
  for (std::size_t a = 0; a < z.size(); ++a)
    atoms_.weights()[selected[a]] += gain * (z[a] / denominator);
}

// The paper has no budget. At ours, the atom j with the least norm |hⱼ| √Gⱼⱼ makes way for the new
// one.
//
// Neighbouring atoms carry large coefficients that cancel. Deleting one outright would leave a hole
// in the function, and over a long stream the holes add up until the filter blows up. So it is
// first projected onto the s others S that are most coherent with it:  h_S += hⱼ R_SS⁻¹ G_Sj.
//
// Returns how much that changes the prediction at the latest input.
double Algorithm::make_way() {
  const std::span<double> h = atoms_.weights();
  const std::size_t j = least_ratio(h, metric_.gram().inverse_norms());
  novelty_->remove(j);

  const Indices others = neighbours_of(j);
  const std::span z = std::span(z_).first(others.size());
  for (std::size_t a = 0; a < z.size(); ++a) z[a] = metric_.gram().entry(atoms_, others[a], j);
  solver_->solve_without(j, others, z);
  const Values f = atoms_.dictionary().values();
  double change = -h[j] * f[j];
  for (std::size_t a = 0; a < z.size(); ++a) {
    h[others[a]] += h[j] * z[a];
    change += h[j] * z[a] * f[others[a]];
  }

  metric_.gram().remove(j);
  atoms_.remove(j);
  return change;
}

Indices Algorithm::neighbours_of(std::size_t atom) {
  if (update_size_ == 0) {
    selection_.keep_all(atoms_.size() - 1);
  } else if (!keep_closest(atom, metric_.gram().rough_closeness(atoms_, atom, closeness_))) {
    metric_.gram().closeness(atoms_, atom, closeness_);
    keep_closest(atom, {});
  }
  const Indices chosen = selection_.atoms();
  std::ranges::transform(chosen, neighbours_.begin(),
                         [atom](std::size_t i) { return i < atom ? i : i + 1; });
  return std::span(neighbours_).first(chosen.size());
}

// Among all but that atom. Returns whether exact scores are sure to choose the same.
bool Algorithm::keep_closest(std::size_t atom, Doubt doubt) {
  std::shift_left(closeness_.begin() + static_cast<std::ptrdiff_t>(atom), closeness_.end(), 1);
  const Values others = Values(closeness_).first(atoms_.size() - 1);
  selection_.keep_largest(update_size_, others);
  if (doubt.share == 0) return true;
  double least = HUGE_VAL;
  for (const std::size_t i : selection_.atoms()) least = std::min(least, others[i]);
  const double bound = least * (1 - 2 * doubt.share) - 2 * doubt.amount;
  return std::ranges::count_if(others, [&](double score) { return score >= bound; }) ==
         std::ssize(selection_.atoms());
}

// Takes the excess out of the model, and the cause out of the update; see RunawayWatch.
void Algorithm::brake_if_running_away(double prediction, double target) {
  if (const auto multiple = runaway_.observe(prediction, target)) {
    scale(atoms_.weights(), *multiple);
    metric_.trust_gram_less();
  }
}

// They grow with the dictionary, so that a step at the budget allocates nothing.
void Algorithm::size_buffers() {
  const std::size_t most =
      update_size_ == 0 ? atoms_.size() : std::min(update_size_, atoms_.size());
  closeness_.resize(atoms_.size());
  z_.resize(most);
  neighbours_.resize(most);
  selection_.reserve(most);
}

void Algorithm::state(Archive& archive) {
  archive(decay_, atoms_, *novelty_, metric_.gram(), *solver_);
  if (archive.version() >= 2) archive(metric_, runaway_);
  metric_.update_units(atoms_);
  size_buffers();
}

}  // namespace kafbench::projection
