#include <algorithm>
#include <kafbench/sdk/dictionary.hpp>
#include <numbers>
#include <stdexcept>
#include <utility>

#include "routines.hpp"

namespace kafbench {

Dictionary::Dictionary(std::size_t dimension, MercerKernel kernel, std::size_t outputs)
    : dimension_(dimension),
      kernel_(std::move(kernel)),
      is_plain_gaussian_(kernel_.terms_.size() == 1 &&
                         kernel_.terms_[0].shape == MercerKernel::Term::Shape::gaussian &&
                         kernel_.input_weights_.empty()),
      sigma_(kernel_.terms_[0].sigma),
      further_weights_(outputs - 1) {
  if (!kernel_.input_weights_.empty() && kernel_.input_weights_.size() != dimension)
    throw std::invalid_argument("its kernel does not have a width for each input");
}

double Dictionary::evaluate(Input u) const {
  if (!is_plain_gaussian_) return evaluate_terms(u);
  return routines().gaussians({.centres = grouped_centres_.data(),
                               .rates = rates_.data(),
                               .weights = weights_.data(),
                               .groups = (size_ + group_size - 1) / group_size,
                               .dimension = dimension_,
                               .input = u.data(),
                               .squared_distances = distances_.data(),
                               .values = values_.data()});
}

double Dictionary::evaluate_terms(Input u) const {
  using Shape = MercerKernel::Term::Shape;
  const Routines& run = routines();
  const std::size_t count = whole_groups(size_);
  CentrePass pass{grouped_centres_.data(), count, dimension_, u.data()};
  run.distances(pass, distances_.data());
  if (!kernel_.input_weights_.empty()) pass.input_weights = kernel_.input_weights_.data();
  std::fill_n(values_.data(), count, 0);
  for (const MercerKernel::Term& term : kernel_.terms_) {
    if (term.is_radial()) {
      if (pass.input_weights != nullptr) run.distances(pass, scratch_.data());
      run.add_radial(
          {pass.input_weights != nullptr ? scratch_.data() : distances_.data(), rates_.data(),
           std::pow(sigma_ / term.sigma, 2), term.shape == Shape::laplace},
          term.weight, values_.data(), count);
    } else if (term.shape == Shape::polynomial) {
      run.products(pass, scratch_.data());
      run.add_powers(scratch_.data(), term.offset, term.degree, term.weight, values_.data(), count);
    } else {
      for (std::size_t i = 0; i < size_; ++i)
        values_[i] += term.weight * term.function(u, centre(i));
    }
  }
  return dot(values(), weights());
}

bool Dictionary::is_new(Input u, double coherence) const {
  if (kernel_.has_unit_peak()) return largest_value() <= coherence;
  const double norm = std::sqrt(kernel_.own(u));
  for (std::size_t i = 0; i < size_; ++i) {
    if (std::abs(values_[i]) > coherence * norm * norms_[i]) return false;
  }
  return norm > 0;
}

void Dictionary::squared_distances_from(Input point, Vector& distances) const {
  distances.resize(whole_groups(size_));
  routines().distances({grouped_centres_.data(), distances.size(), dimension_, point.data()},
                       distances.data());
}

double Dictionary::largest_value() const { return routines().largest(values_.data(), size_); }

std::optional<std::size_t> Dictionary::nearest_within(double radius) const {
  if (empty()) return std::nullopt;
  const std::size_t nearest = routines().least(distances_.data(), size_);
  if (distances_[nearest] > radius * radius) return std::nullopt;
  return nearest;
}

void Dictionary::add(Input u, double weight, double sigma) {
  make_room(size_ + 1);
  centres_.insert(centres_.end(), u.begin(), u.end());
  if (!kernel_.has_unit_peak()) norms_.push_back(0);
  fill_place(size_++, weight, sigma);
}

void Dictionary::replace(std::size_t atom, Input u, double weight, double sigma) {
  for (std::size_t l = 0; l < dimension_; ++l) centres_[atom * dimension_ + l] = u[l];
  fill_place(atom, weight, sigma);
}

// All that follows from its centre, which is the latest input.
void Dictionary::fill_place(std::size_t atom, double weight, double sigma) {
  copy_centre_into_group(atom);
  rates_[atom] = -std::numbers::log2e / (2 * sigma * sigma);
  weights_[atom] = weight;
  for (auto& further : further_weights_) further[atom] = 0;
  distances_[atom] = 0;
  values_[atom] = kernel_.own(centre(atom));
  if (!kernel_.has_unit_peak()) norms_[atom] = std::sqrt(values_[atom]);
}

void Dictionary::remove(std::size_t atom) {
  for (auto* entries : {&rates_, &weights_, &distances_, &values_}) {
    erase_at(*entries, atom);
    entries->push_back(0);
  }
  for (auto& further : further_weights_) {
    erase_at(further, atom);
    further.push_back(0);
  }
  if (!norms_.empty()) erase_at(norms_, atom);
  const auto first = centres_.begin() + static_cast<std::ptrdiff_t>(atom * dimension_);
  centres_.erase(first, first + static_cast<std::ptrdiff_t>(dimension_));
  --size_;
  // Moving the later groups by one number puts all but the last atom of each in its place.
  const std::size_t next_group = whole_groups(atom + 1);
  if (next_group < size_) {
    double* later = grouped_centres_.data() + next_group * dimension_;
    std::copy(later + 1, grouped_centres_.data() + grouped_centres_.size(), later);
  }
  for (std::size_t moved = atom; moved < std::min(next_group, size_); ++moved)
    copy_centre_into_group(moved);
  for (std::size_t last = next_group + group_size - 1; last < size_; last += group_size)
    copy_centre_into_group(last);
}

void Dictionary::clear() {
  std::fill_n(weights_.data(), std::exchange(size_, 0), 0);
  centres_.clear();
  norms_.clear();
}

void Dictionary::reserve(std::size_t atoms) {
  make_room(atoms);
  centres_.reserve(weights_.capacity() * dimension_);
  if (!kernel_.has_unit_peak()) norms_.reserve(weights_.capacity());
}

void Dictionary::state(Archive& archive) {
  archive.count(size_);
  make_room(size_);
  centres_.resize(size_ * dimension_);
  archive(std::span(centres_), std::span(rates_).first(size_));
  for (std::size_t output = 0; output < outputs(); ++output) archive(weights(output));
  for (std::size_t atom = 0; atom < size_; ++atom) copy_centre_into_group(atom);
  while (!kernel_.has_unit_peak() && norms_.size() < size_)
    norms_.push_back(std::sqrt(kernel_.own(centre(norms_.size()))));
}

void Dictionary::make_room(std::size_t atoms) {
  if (atoms <= weights_.size()) return;
  if (atoms > (std::size_t{2} << 30) / sizeof(double) / (2 * dimension_ + 3 + outputs())) {
    throw std::length_error("its dictionary would pass the limit of 2 GiB; set a budget");
  }
  const std::size_t padded = whole_groups(atoms);
  grouped_centres_.resize(padded * dimension_);
  for (auto* entries : {&rates_, &weights_, &distances_, &values_}) entries->resize(padded);
  for (auto& further : further_weights_) further.resize(padded);
  if (!is_plain_gaussian_) scratch_.resize(padded);
}

void Dictionary::copy_centre_into_group(std::size_t atom) {
  const std::size_t first = atom / group_size * group_size * dimension_ + atom % group_size;
  for (std::size_t l = 0; l < dimension_; ++l) {
    grouped_centres_[first + l * group_size] = centres_[atom * dimension_ + l];
  }
}

}  // namespace kafbench
