// The metrics that are sums over samples.
#include <cmath>
#include <kafbench/sdk/rough_matrix.hpp>
#include <kafbench/sdk/slots.hpp>
#include <kafbench/sdk/square_matrix.hpp>
#include <limits>

#include "projection/metric.hpp"

namespace kafbench::projection {
namespace {

// Its matrix is over the atoms' slots, so that none of it moves when an atom goes.
class SampleMetric : public Metric {
 public:
  [[nodiscard]] Values inverse_norms() const override { return inverse_norms_; }

 protected:
  std::size_t take_slot() {
    const std::size_t slot = slots_.add();
    matrix_.resize(slots_.extent());
    return slot;
  }

  void free_slot(std::size_t atom) {
    slots_.remove(atom);
    erase_at(inverse_norms_, atom);
  }

  // Before state version 3 the matrix was in the atoms' order.
  void state_of_slots(Archive& archive) {
    if (archive.version() >= 3) archive(slots_);
    while (archive.version() < 3 && slots_.size() < matrix_.size()) slots_.add();
    if (slots_.extent() != matrix_.size()) throw std::runtime_error("its state is damaged");
  }

  Slots slots_;
  SquareMatrix matrix_;
  Vector inverse_norms_;
};

// G = FFᵀ / r, where row i of F has atom i's values at all the centres.
//
// A new centre changes every entry of G, but only one row and column of F. A selective update needs
// just G's diagonal and a few entries. So this keeps F and the diagonal, and works an entry out
// when it is first asked for.
class FiniteSampleMetric final : public SampleMetric {
 public:
  explicit FiniteSampleMetric(std::size_t dimension) : dimension_(dimension) {}

  [[nodiscard]] Changes changes() const override { return Changes::with_dictionary; }
  [[nodiscard]] double log_unit() const override {
    return -std::log(static_cast<double>(slots_.size()));
  }

  [[nodiscard]] double entry(const Atoms& /*atoms*/, std::size_t i, std::size_t j) const override {
    return i == j ? diagonal_[i] : between_slots(slots_[i], slots_[j]);
  }

  void pairs(const Atoms& /*atoms*/, Indices selected, std::span<double> entries) const override {
    fill_pairs(selected, entries,
               [&](std::size_t i, std::size_t j) { return between_slots(slots_[i], slots_[j]); });
  }

  void closeness(const Atoms& /*atoms*/, std::size_t atom,
                 std::span<double> scores) const override {
    matrix_.multiply(matrix_.row(slots_[atom]), work_);
    for (std::size_t i = 0; i < scores.size(); ++i)
      scores[i] = work_[slots_[i]] * inverse_norms_[i];
  }

  [[nodiscard]] Doubt rough_closeness(const Atoms& /*atoms*/, std::size_t atom,
                                      std::span<double> scores) const override {
    const Doubt doubt = rough_.multiply(matrix_.row(slots_[atom]), work_);
    for (std::size_t i = 0; i < scores.size(); ++i)
      scores[i] = work_[slots_[i]] * inverse_norms_[i];
    return doubt;  // each row of F has a 1, so no inverse norm is above that
  }

  void add(const Atoms& atoms) override {
    const std::size_t last = atoms.size() - 1;
    const std::size_t slot = take_slot();
    rough_.grow_to(matrix_.size());
    work_.resize(detail::whole_groups(matrix_.size()));  // the most that a step needs
    // The old atoms' values at the new centre, and the new atom's at every centre.
    const Values column = atoms.dictionary().values();
    const double sigma = atoms.sigmas()[atoms.width(last)];
    work_.assign(atoms.dictionary().squared_distances().begin(),
                 atoms.dictionary().squared_distances().end());
    scale(work_, -1 / (2 * sigma * sigma));
    exponentiate(work_);
    for (std::size_t i = 0; i <= last; ++i) {
      matrix_(slots_[i], slot) = column[i];
      matrix_(slot, slots_[i]) = work_[i];
      rough_.set(slots_[i], slot, column[i]);
      rough_.set(slot, slots_[i], work_[i]);
    }
    add_squares(diagonal_, column);
    diagonal_.push_back(dot(work_, work_));
    // Adding and subtracting gathers rounding. Summing one entry afresh each time bounds its age.
    next_refresh_ = (next_refresh_ + 1) % diagonal_.size();
    diagonal_[next_refresh_] = square_of(next_refresh_);
    follow_change();
  }

  void observe(Indices /*selected*/, Values /*values*/) override { ++calm_steps_; }

  // An add() always follows, which fills the slot again and brings the norms up to date.
  void remove(std::size_t atom) override {
    for (std::size_t i = 0; i < diagonal_.size(); ++i) {
      const double value = matrix_(slots_[i], slots_[atom]);
      diagonal_[i] -= value * value;
    }
    erase_at(diagonal_, atom);
    free_slot(atom);
  }

  void state(Archive& archive) override {
    archive.version() >= 3 ? archive(matrix_, diagonal_, next_refresh_) : load_from_atoms(archive);
    state_of_slots(archive);
    while (archive.version() < 3 && diagonal_.size() < slots_.size())
      diagonal_.push_back(square_of(diagonal_.size()));
    if (!archive.loading()) return;
    rough_.grow_to(matrix_.size());
    for (std::size_t i = 0; i < matrix_.size(); ++i) {
      for (std::size_t j = 0; j < matrix_.size(); ++j) rough_.set(i, j, matrix_(i, j));
    }
    follow_change();
  }

 private:
  struct Known {
    double entry = 0;
    std::size_t changes = 0;  // it holds while their count is this
  };

  [[nodiscard]] double square_of(std::size_t atom) const {
    return dot(matrix_.row(slots_[atom]), matrix_.row(slots_[atom]));
  }

  [[nodiscard]] double between_slots(std::size_t a, std::size_t b) const {
    // While the dictionary changes at every step, no entry is asked for twice.
    if (calm_steps_ < 3) return dot(matrix_.row(a), matrix_.row(b));
    const auto [low, high] = std::minmax(a, b);
    Known& known = known_[high * (high - 1) / 2 + low];
    if (known.changes != changes_) known = {dot(matrix_.row(a), matrix_.row(b)), changes_};
    return known.entry;
  }

  void follow_change() {
    ++changes_;
    calm_steps_ = 0;
    known_.resize(matrix_.size() * matrix_.size() / 2);
    inverse_norms_.resize(diagonal_.size());
    invert_roots(inverse_norms_, diagonal_);
  }

  // Earlier states have a copy of the atoms, and then G.
  void load_from_atoms(Archive& archive) {
    Dictionary atoms(dimension_, 1);
    archive(atoms, matrix_);
    matrix_.resize(atoms.size());
    for (std::size_t centre = 0; centre < atoms.size(); ++centre) {
      atoms.evaluate(atoms.centre(centre));
      for (std::size_t i = 0; i < atoms.size(); ++i) matrix_(i, centre) = atoms.values()[i];
    }
  }

  std::size_t dimension_;
  RoughMatrix rough_;  // F again
  Vector diagonal_;    // of FFᵀ
  std::size_t next_refresh_ = 0;
  std::size_t changes_ = 0;
  std::size_t calm_steps_ = 0;        // since the last of those
  mutable std::vector<Known> known_;  // for each pair of slots
  mutable Vector work_;
};

// Selection should rank by f / √(G + f²). That rises with f / √G, so the usual ranking gives the
// same order, and puts a new atom, whose G is 0, first.
class RecursiveMetric final : public SampleMetric {
 public:
  [[nodiscard]] Changes changes() const override { return Changes::every_step; }
  [[nodiscard]] double log_unit() const override { return 0; }

  [[nodiscard]] double entry(const Atoms& /*atoms*/, std::size_t i, std::size_t j) const override {
    return matrix_(slots_[i], slots_[j]);
  }

  void pairs(const Atoms& atoms, Indices selected, std::span<double> entries) const override {
    fill_pairs(selected, entries, [&](std::size_t i, std::size_t j) { return entry(atoms, i, j); });
  }

  void closeness(const Atoms& /*atoms*/, std::size_t atom,
                 std::span<double> scores) const override {
    const Values row = matrix_.row(slots_[atom]);
    for (std::size_t i = 0; i < scores.size(); ++i) scores[i] = row[slots_[i]] * inverse_norms_[i];
  }

  void add(const Atoms& /*atoms*/) override {
    const std::size_t slot = take_slot();
    std::ranges::fill(matrix_.row(slot), 0);
    for (std::size_t i = 0; i < matrix_.size(); ++i) matrix_(i, slot) = 0;
    inverse_norms_.push_back(std::numeric_limits<double>::infinity());
  }

  void remove(std::size_t atom) override { free_slot(atom); }

  void observe(Indices selected, Values f) override {
    for (std::size_t a = 0; a < selected.size(); ++a) {
      const std::size_t slot = slots_[selected[a]];
      const std::span<double> row = matrix_.row(slot);
      for (std::size_t b = 0; b < selected.size(); ++b) row[slots_[selected[b]]] += f[a] * f[b];
      inverse_norms_[selected[a]] = 1 / std::sqrt(row[slot]);
    }
  }

  void state(Archive& archive) override {
    archive(matrix_, inverse_norms_);
    state_of_slots(archive);
  }
};

}  // namespace

std::unique_ptr<Metric> finite_sample_metric(std::size_t dimension) {
  return std::make_unique<FiniteSampleMetric>(dimension);
}

std::unique_ptr<Metric> recursive_metric() { return std::make_unique<RecursiveMetric>(); }

}  // namespace kafbench::projection
