#include <cmath>
#include <kafbench/sdk/cholesky.hpp>
#include <kafbench/sdk/selection.hpp>

#include "projection/novelty.hpp"

namespace kafbench::projection {
namespace {

// Coherences under a closed form. They are kept as logarithms, which need no exponential.
class ClosedFormNovelty : public Novelty {
 public:
  explicit ClosedFormNovelty(ClosedForm form) : form_(std::move(form)) {}

  void add(const Atoms& atoms, Input u) override {
    members_.push_back(member(u, atoms.width(atoms.size() - 1)));
  }
  void remove(std::size_t atom) override { erase_at(members_, atom); }
  void state(Archive& archive) override { archive(members_); }

 protected:
  struct Member {
    ClosedForm::Site site;
    double log_norm;

    void state(Archive& archive) { archive(site, log_norm); }
  };

  [[nodiscard]] Member member(Input centre, std::size_t width) const {
    const ClosedForm::Site site{width, dot(centre, centre)};
    return {site, form_.log_norm(site)};
  }
  [[nodiscard]] const Member& member(std::size_t atom) const { return members_[atom]; }
  [[nodiscard]] std::size_t member_count() const { return members_.size(); }
  [[nodiscard]] const ClosedForm& form() const { return form_; }

  [[nodiscard]] double log_coherence(const Member& f, const Member& g, double distance) const {
    return form_.log_product(f.site, g.site, distance) - f.log_norm - g.log_norm;
  }

 private:
  ClosedForm form_;
  std::vector<Member> members_;
};

class Coherence final : public ClosedFormNovelty {
 public:
  Coherence(ClosedForm form, double coherence)
      : ClosedFormNovelty(std::move(form)), log_limit_(std::log(coherence)) {}

  bool is_new(const Atoms& atoms, Input u, std::size_t width) override {
    const Member candidate = member(u, width);
    const Values distances = atoms.dictionary().squared_distances();
    for (std::size_t i = 0; i < distances.size(); ++i) {
      if (log_coherence(member(i), candidate, distances[i]) > log_limit_) return false;
    }
    return true;
  }

 private:
  double log_limit_;
};

// The same test where coherence falls with distance alone: a candidate is new if it is out of every
// atom's reach.
class Reach final : public ClosedFormNovelty {
 public:
  Reach(ClosedForm closed, double coherence)
      : ClosedFormNovelty(std::move(closed)),
        log_limit_(std::log(coherence)),
        reaches_(form().width_count()) {}

  bool is_new(const Atoms& atoms, Input /*u*/, std::size_t width) override {
    return !any_less(atoms.dictionary().squared_distances(), reaches_[width]);
  }

  void add(const Atoms& atoms, Input u) override {
    ClosedFormNovelty::add(atoms, u);
    add_missing_reaches();
  }

  void remove(std::size_t atom) override {
    ClosedFormNovelty::remove(atom);
    for (auto& reaches : reaches_) erase_at(reaches, atom);
  }

  void state(Archive& archive) override {
    ClosedFormNovelty::state(archive);
    add_missing_reaches();
  }

 private:
  void add_missing_reaches() {
    for (std::size_t width = 0; width < reaches_.size(); ++width) {
      for (std::size_t atom = reaches_[width].size(); atom < member_count(); ++atom)
        reaches_[width].push_back(form().reach(member(atom).site.width, width, log_limit_));
    }
  }

  double log_limit_;
  std::vector<detail::AlignedVector> reaches_;  // by the candidate's width, then by atom
};

// With C the atoms' coherences with each other and c theirs with g, ‖Pg‖² / ‖g‖² = cᵀC⁻¹c.
class LinearDependence final : public ClosedFormNovelty {
 public:
  LinearDependence(ClosedForm form, double threshold, std::size_t nearest)
      : ClosedFormNovelty(std::move(form)), threshold_(threshold), nearest_(nearest) {}

  bool is_new(const Atoms& atoms, Input u, std::size_t width) override {
    choose_span(atoms, member(u, width), atoms.size());
    if (nearest_ != 0) factor_span(atoms);
    return 1 - factor_.inverse_form(coherences_) >= threshold_;
  }

  void add(const Atoms& atoms, Input u) override {
    ClosedFormNovelty::add(atoms, u);
    choose_span(atoms, member(atoms.size() - 1), atoms.size());
    // Either way the buffers take their new size here, in the step that grows.
    if (nearest_ == 0) {
      factor_.append(coherences_, 1);
    } else {
      factor_span(atoms);
    }
  }

  void remove(std::size_t atom) override {
    ClosedFormNovelty::remove(atom);
    if (nearest_ == 0) factor_.remove(atom);
  }

  void state(Archive& archive) override {
    ClosedFormNovelty::state(archive);
    if (nearest_ == 0) archive(factor_);
  }

  // On all atoms: r for the coherences, r(r + 1)/2 for the triangular solve and r for its square.
  // On the nearest: r for the coherences, L + 1 for each pair of those, and the small inverse.
  [[nodiscard]] double further_multiplications(StepSize size) const override {
    const auto [l, r, s] = size;
    return nearest_ == 0 ? r * (r + 5) / 2 : r + (l + 1) * s * (s - 1) / 2 + s * s * s;
  }

 private:
  void choose_span(const Atoms& atoms, const Member& candidate, std::size_t count) {
    const Values distances = atoms.dictionary().squared_distances();
    const auto score = [&](std::size_t i) {
      return log_coherence(member(i), candidate, distances[i]);
    };
    if (nearest_ == 0) {
      span_.keep_all(count);
    } else {
      span_.keep_best(nearest_, count, score);
    }
    coherences_.clear();
    for (const std::size_t i : span_.atoms()) coherences_.push_back(std::exp(score(i)));
  }

  void factor_span(const Atoms& atoms) {
    const Indices span = span_.atoms();
    const Dictionary& dictionary = atoms.dictionary();
    factor_.factor(span.size(), [&](std::size_t a, std::size_t b) {
      const double distance =
          squared_distance(dictionary.centre(span[a]), dictionary.centre(span[b]));
      return std::exp(log_coherence(member(span[a]), member(span[b]), distance));
    });
  }

  double threshold_;
  std::size_t nearest_;
  Selection span_;
  Vector coherences_;
  Cholesky factor_;
};

}  // namespace

std::unique_ptr<Novelty> closed_form_coherence(ClosedForm form, double coherence) {
  if (form.is_stationary()) return std::make_unique<Reach>(std::move(form), coherence);
  return std::make_unique<Coherence>(std::move(form), coherence);
}

std::unique_ptr<Novelty> linear_dependence(ClosedForm form, double threshold, std::size_t nearest) {
  return std::make_unique<LinearDependence>(std::move(form), threshold, nearest);
}

}  // namespace kafbench::projection
