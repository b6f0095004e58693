#pragma once

#include <kafbench/sdk/aligned.hpp>
#include <kafbench/sdk/archive.hpp>

namespace kafbench {

struct PaddedMatrix;

/// A square matrix with a row and a column for each atom, which grows and shrinks with a
/// dictionary. It allocates only when it outgrows its largest size so far.
class SquareMatrix {
 public:
  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] double& operator()(std::size_t i, std::size_t j) { return row(i)[j]; }
  [[nodiscard]] double operator()(std::size_t i, std::size_t j) const { return row(i)[j]; }
  [[nodiscard]] std::span<double> row(std::size_t i) {
    return {entries_.data() + i * stride_, size_};
  }
  [[nodiscard]] Values row(std::size_t i) const { return {entries_.data() + i * stride_, size_}; }

  /// Keeps the entries that still fit. New ones are 0.
  void resize(std::size_t size);

  /// Adds `border` as the last row and column. It has one entry more than the matrix had rows.
  void append(Values border);

  /// Removes a row and its column.
  void remove(std::size_t index);

  /// product = A x.
  void multiply(Values x, Vector& product) const;

  /// A += factor · x xᵀ.
  void add_outer(double factor, Values x);

  /// A = weight · A + (1 − weight) · other.
  void blend(double weight, const SquareMatrix& other);

  void state(Archive& archive);

 private:
  friend class Cholesky;
  friend class RootFreeCholesky;
  friend class SymmetricMatrix;

  [[nodiscard]] PaddedMatrix padded() const;
  /// Copies `x` into the scratch vector, with zeros after it.
  [[nodiscard]] double* pad(Values x) const;

  std::size_t size_ = 0;
  std::size_t stride_ = 0;                 // whole groups, and more than the size
  detail::AlignedVector entries_;          // 0 beyond the size
  mutable detail::AlignedVector scratch_;  // two vectors
  // A product starts from the rows that the last pass left in the cache.
  mutable bool was_left_at_end_ = false;
};

}  // namespace kafbench
