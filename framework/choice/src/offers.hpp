// The inputs that there are to choose from.
#pragma once

#include "inputs.hpp"

namespace kafbench::choice {

struct Offer {
  enum class Origin { given, input_lag, beside_target, target_lag, calendar };

  Input input;
  Origin origin;
  double penalty = 0;  ///< see selection.hpp
  bool may_bend = false;
  /// It is likely enough to be weighed even if a regression has no use for it, as where it acts
  /// only in a product with another.
  bool is_likely = false;
};

/// For a layout that has its target, horizon and difference.
std::vector<Offer> make_offers(const Material& material, const Layout& layout);

}  // namespace kafbench::choice
