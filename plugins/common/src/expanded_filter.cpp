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
                "; lower the degree or the embedding");
}

std::variant<NormalisedLms, RecursiveLeastSquares> chosen_update(const Settings& settings,
                                                                 std::size_t features) {
  if (settings.choice("update") == "rls") return RecursiveLeastSquares(settings, features);
  return NormalisedLms(settings, features);
}

}  // namespace

std::vector<Parameter> ExpandedFilter::shared_parameters(std::vector<Parameter> own) {
  own.insert(own.end(), {choice("update", {"nlms", "rls"},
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

ExpandedFilter::ExpandedFilter(const Settings& settings, double features)
    : unit_(settings.boolean("bias") ? settings.real("bias_scale") : 1),
      features_(checked_count(settings, features)),
      filter_(chosen_update(settings, features_.size())) {}

double ExpandedFilter::predict_from_features() const {
  return std::visit([&](const auto& filter) { return filter.predict(features_); }, filter_);
}

double ExpandedFilter::learn_from_features(double target) {
  return std::visit([&](auto& filter) { return filter.learn(features_, target); }, filter_);
}

double ExpandedFilter::update_multiplications() const {
  const auto p = static_cast<double>(features_.size());
  return std::holds_alternative<NormalisedLms>(filter_) ? 3 * p + 2 : 3 * p * p + 3 * p;
}

void ExpandedFilter::state(Archive& archive) {
  std::visit([&](auto& filter) { filter.state(archive); }, filter_);
}

}  // namespace kafbench
