#pragma once

#include <kafbench/sdk/description.hpp>
#include <kafbench/sdk/dictionary.hpp>
#include <kafbench/sdk/settings.hpp>

namespace kafbench {

/// All but the learning, for a filter whose model is a Dictionary.
///
/// A class that derives from it, and declares `sigma`, gains the parameters that choose its kernel:
/// `kernel`, `degree`, `offset`, `input_widths`, `second_kernel`, `second_weight` and
/// `second_sigma`. The default is a Gaussian. With the others κ(u, u) need not be 1, so ask the
/// dictionary for it, and for coherence; or else limit the choice in Description::kernels.
class KernelFilter {
 public:
  explicit KernelFilter(const Settings& settings)
      : dictionary_(settings.dimension(), MercerKernel::chosen_in(settings), settings.outputs()) {}
  /// With a kernel of its own. It then refuses any that a suite chooses.
  KernelFilter(const Settings& settings, MercerKernel kernel);

  [[nodiscard]] double predict(Input u) const { return dictionary_.evaluate(u); }
  void predict(Input u, std::span<double> predictions) const {
    dictionary_.evaluate(u, predictions);
  }
  [[nodiscard]] std::size_t atoms() const { return dictionary_.size(); }

  /// A filter that learns more than its dictionary declares its own.
  void state(Archive& archive) { archive(dictionary_); }

 protected:
  Dictionary dictionary_;
};

namespace detail {

/// Returns false, and adds none, if it has no `sigma` or has used one of their names.
bool add_kernel_parameters(Description& description);

}  // namespace detail
}  // namespace kafbench
