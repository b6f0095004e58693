#include <common/expanded_filter.hpp>

namespace kafbench {
namespace {

std::size_t checked_count(const Settings& settings, double features) {
  const bool is_rls = settings.choice("update") == "rls";
  const std::size_t most = is_rls ? 4000 : 1'000'000;
  if (features <= static_cast<double>(most)) return static_cast<std::size_t>(features);
  throw Refusal("this degree makes " +
                (features < 1e15 ? std::to_string(std::llround(features)) : "over 1e15") +
                " features of " + std::to_string(settings.dimension()) + " inputs, and the limit " +
                (is_rls ? "with rls " : "") + "is " + std::to_string(most) +
                "; lower the degree or the embedding" +
                (settings.declares("nonlinear_inputs") ? ", or set nonlinear_inputs" : ""));
}

template <class Number>
std::variant<NormalisedLmsOf<Number>, RecursiveLeastSquaresOf<Number>> chosen_update(
    const Settings& settings, std::size_t features) {
  if (settings.choice("update") == "rls")
    return RecursiveLeastSquaresOf<Number>(settings, features);
  return NormalisedLmsOf<Number>(settings, features);
}

}  // namespace

template <class Number>
std::vector<Parameter> ExpandedFilterOf<Number>::shared_parameters(
    std::vector<Parameter> own, std::vector<const char*> updates) {
  own.insert(own.end(), {choice("update", std::move(updates),
                                "The linear filter that learns the features' weights."),
                         parameters::relaxed_step(0.3).only_with("update", {"nlms"}),
                         StepDecay::parameter().only_with("update", {"nlms"}),
                         parameters::hyperslab().only_with("update", {"nlms"}),
                         // With many weights, a short memory has too few samples to fix them.
                         RecursiveLeastSquares::forgetting()
                             .search_near_one(0.99, 0.999999)
                             .only_with("update", {"rls"}),
                         real("regularization", 1e-3, "As that filter has it.")
                             .above(0)
                             .times_scale(2)
                             .log_search(1e-6, 100)});
  return LinearModel::with_bias(std::move(own));
}

template <class Number>
ExpandedFilterOf<Number>::ExpandedFilterOf(const Settings& settings, double features)
    : unit_(settings.boolean("bias") ? settings.real("bias_scale") : 1),
      features_(checked_count(settings, features)),
      filter_(chosen_update<Number>(settings, features_.size())) {}

template <class Number>
Number ExpandedFilterOf<Number>::predict_from_features() const {
  return std::visit([&](const auto& filter) { return filter.predict(features_); }, filter_);
}

template <class Number>
Number ExpandedFilterOf<Number>::learn_from_features(Number target) {
  return std::visit([&](auto& filter) { return filter.learn(features_, target); }, filter_);
}

template <class Number>
double ExpandedFilterOf<Number>::update_multiplications() const {
  return std::visit([](const auto& filter) { return filter.multiplications({}); }, filter_);
}

template <class Number>
void ExpandedFilterOf<Number>::state(Archive& archive) {
  std::visit([&](auto& filter) { filter.state(archive); }, filter_);
}

template class ExpandedFilterOf<double>;
template class ExpandedFilterOf<Complex>;

}  // namespace kafbench
