#include <algorithm>
#include <kafbench/sdk/recent_inputs.hpp>

#include "routines.hpp"

namespace kafbench {

void RecentInputs::push(const Dictionary& dictionary, Input u, double target) {
  Sample& oldest = ring_[seen_++ % ring_.size()];
  std::ranges::copy(u, oldest.input.begin());
  oldest.values.assign(dictionary.values().begin(), dictionary.values().end());
  oldest.target = target;
}

void RecentInputs::add_atom(Input centre, double sigma) {
  for (Sample& sample : ring_) sample.values.push_back(gaussian(sample.input, centre, sigma));
}

void RecentInputs::add_atom(Input centre, const MercerKernel& kernel) {
  for (Sample& sample : ring_) sample.values.push_back(kernel(sample.input, centre));
}

void RecentInputs::remove_atom(std::size_t atom) {
  for (Sample& sample : ring_) erase_at(sample.values, atom);
}

const double* const* RecentInputs::rows() const {
  for (std::size_t i = 0; i < rows_.size(); ++i) rows_[i] = ring_[i].values.data();
  return rows_.data();
}

void RecentInputs::multiply(Values x, std::span<double> product) const {
  routines().multiply_rows(rows(), x.data(), samples().size(), x.size(), product.data());
}

void RecentInputs::add_transposed(std::span<double> y, Values z) const {
  routines().add_rows(y.data(), rows(), z.data(), samples().size(), y.size());
}

bool RecentInputs::any_coherent(Values g, double limit) const {
  return routines().any_coherent(rows(), g.data(), g.size(), ring_[0].values.size(), limit);
}

void RecentInputs::state(Archive& archive) {
  archive(seen_);
  for (Sample& sample : ring_) archive(sample);
}

}  // namespace kafbench
