#include "projection/solver.hpp"

#include <kafbench/sdk/cholesky.hpp>
#include <kafbench/sdk/small_system.hpp>
#include <utility>

namespace kafbench::projection {
namespace {

class SolverBase : public Solver {
 public:
  SolverBase(const RegularisedMetric& metric, const Atoms& atoms)
      : metric_(metric), atoms_(atoms) {}

 protected:
  void factor(Indices selected) {
    factor_.factor(selected.size(), [&](std::size_t a, std::size_t b) {
      return metric_.entry(atoms_, selected[a], selected[b]);
    });
  }

  [[nodiscard]] bool changes_every_step() const {
    return metric_.gram().changes() == Metric::Changes::every_step;
  }

  const RegularisedMetric& metric_;
  const Atoms& atoms_;
  Cholesky factor_;
};

// Selective updates (section III-D): s atoms, and others at each step, so it starts afresh in
// O(s³).
class SelectiveSolver final : public SolverBase {
 public:
  using SolverBase::SolverBase;

  double solve(Indices selected, std::span<double> f) override {
    if (selected.size() <= SmallSystem::most_rows) return solve_few(selected, f);
    factor(selected);
    return factor_.solve(f);
  }

  void solve_without(std::size_t /*leaving*/, Indices others, std::span<double> f) override {
    if (!others.empty()) solve(others, f);
  }

  void add() override {}

 private:
  // NOLINTNEXTLINE(modernize-use-nodiscard): z may be the aim
  double solve_few(Indices selected, std::span<double> f) const {
    const std::size_t size = selected.size();
    std::array<double, SmallSystem::most_rows * SmallSystem::most_rows / 2> gram;
    metric_.gram().pairs(atoms_, selected, std::span(gram).first(size * (size - 1) / 2));
    SmallSystem system(size);
    std::size_t pair = 0;
    for (std::size_t b = 0; b < size; ++b) {
      for (std::size_t a = 0; a < b; ++a) system.set(a, b, metric_.blend() * gram[pair++]);
      system.set(b, b, metric_.entry(atoms_, selected[b], selected[b]));
    }
    return system.solve(f);
  }
};

// Full updates where R changes by low rank (section III-B): its factor follows it in O(r²).
class FollowingSolver final : public SolverBase {
 public:
  using SolverBase::SolverBase;

  double solve(Indices /*selected*/, std::span<double> f) override {
    if (changes_every_step()) factor_.add_outer(metric_.blend(), f);
    return factor_.solve(f);
  }

  void solve_without(std::size_t leaving, Indices others, std::span<double> f) override {
    factor_.remove(leaving);
    if (!others.empty()) factor_.solve(f);
  }

  void add() override {
    const std::size_t last = atoms_.size() - 1;
    column_.resize(last);
    for (std::size_t i = 0; i < last; ++i) column_[i] = metric_.entry(atoms_, i, last);
    factor_.append(column_, metric_.entry(atoms_, last, last));
  }

  void state(Archive& archive) override { archive(factor_); }

 private:
  Vector column_;
};

// Any other full update: R is factored again in O(r³), whenever it has changed.
class RefactoringSolver final : public SolverBase {
 public:
  using SolverBase::SolverBase;

  double solve(Indices selected, std::span<double> f) override {
    if (!std::exchange(is_current_, true) || changes_every_step()) factor(selected);
    return factor_.solve(f);
  }

  void solve_without(std::size_t /*leaving*/, Indices others, std::span<double> f) override {
    if (others.empty()) return;
    factor(others);
    factor_.solve(f);
  }

  void add() override { is_current_ = false; }

 private:
  bool is_current_ = false;
};

}  // namespace

std::unique_ptr<Solver> choose_solver(const RegularisedMetric& metric, const Atoms& atoms,
                                      std::size_t update_size) {
  if (update_size != 0) return std::make_unique<SelectiveSolver>(metric, atoms);
  if (metric.changes_by_low_rank()) return std::make_unique<FollowingSolver>(metric, atoms);
  return std::make_unique<RefactoringSolver>(metric, atoms);
}

}  // namespace kafbench::projection
