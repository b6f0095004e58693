// What a reader is told of a dataset before its results.
#pragma once

#include <results/experiments.hpp>

namespace kafbench::reports {

struct Remark {
  enum class Kind { description, equation, method, warning, note };

  Kind kind;
  std::string text;

  bool operator==(const Remark&) const = default;
};

struct Introductions {
  std::vector<Remark> shared;            ///< what holds for all its datasets, and is said once
  std::vector<std::vector<Remark>> own;  ///< the rest, for each of them
};

Introductions introduce(const results::Results& results, const results::Experiment& experiment);

}  // namespace kafbench::reports
