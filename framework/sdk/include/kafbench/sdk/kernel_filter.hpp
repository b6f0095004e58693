#pragma once

#include <kafbench/sdk/dictionary.hpp>
#include <kafbench/sdk/settings.hpp>

namespace kafbench {

/// All but the learning, for a filter whose model is a Dictionary of the width `sigma`.
class KernelFilter {
 public:
  explicit KernelFilter(const Settings& settings)
      : dictionary_(settings.dimension(), settings.real("sigma")) {}

  [[nodiscard]] double predict(Input u) const { return dictionary_.evaluate(u); }
  [[nodiscard]] std::size_t atoms() const { return dictionary_.size(); }

  /// A filter that learns more than its dictionary declares its own.
  void state(Archive& archive) { archive(dictionary_); }

 protected:
  Dictionary dictionary_;
};

}  // namespace kafbench
