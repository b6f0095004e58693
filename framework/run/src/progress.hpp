#pragma once

#include <workers/options.hpp>

#include "pace.hpp"

namespace kafbench::run {

/// Counts a run's jobs. The total grows as it goes, since an audit adds jobs by what it finds.
class Progress {
 public:
  explicit Progress(const workers::Options& options) : options_(options), pace_(options) {}

  void expect(std::size_t jobs) { total_ += jobs; }
  void finish_one() {
    ++done_;
    tell();
  }
  void tell() const {
    if (options_.on_progress) options_.on_progress(done_, total_);
  }
  [[nodiscard]] Pace& pace() { return pace_; }
  [[nodiscard]] std::size_t total() const { return total_; }

 private:
  const workers::Options& options_;
  Pace pace_;
  std::size_t done_ = 0;
  std::size_t total_ = 0;
};

}  // namespace kafbench::run
