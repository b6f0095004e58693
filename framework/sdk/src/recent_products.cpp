#include <kafbench/sdk/recent_products.hpp>

namespace kafbench {

void RecentProducts::follow_push(const RecentInputs& window) {
  compute_row(window, &window.aged(0) - window.samples().data());
}

void RecentProducts::follow_added_atom(const RecentInputs& window) {
  const auto samples = window.samples();
  for (std::size_t i = 0; i < samples.size(); ++i) {
    for (std::size_t j = 0; j < samples.size(); ++j)
      products_(i, j) += samples[i].values.back() * samples[j].values.back();
  }
}

void RecentProducts::compute_afresh(const RecentInputs& window) {
  for (std::size_t i = 0; i < window.samples().size(); ++i) compute_row(window, i);
}

void RecentProducts::state(Archive& archive) {
  for (std::size_t i = 0; i < products_.size(); ++i) archive(products_.row(i));
}

void RecentProducts::compute_row(const RecentInputs& window, std::size_t i) {
  window.multiply(window.samples()[i].values, products_.row(i));
  for (std::size_t j = 0; j < window.samples().size(); ++j) products_(j, i) = products_(i, j);
}

}  // namespace kafbench
