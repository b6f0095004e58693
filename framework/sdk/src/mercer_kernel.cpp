#include <algorithm>
#include <cmath>
#include <kafbench/sdk/mercer_kernel.hpp>
#include <string>

namespace kafbench {
namespace {

MercerKernel named_kernel(const Settings& settings, const char* choice, const char* width) {
  const std::string_view name = settings.choice(choice);
  if (name == "gaussian") return MercerKernel::gaussian(settings.real(width));
  if (name == "laplace") return MercerKernel::laplace(settings.real(width));
  if (name == "linear") return MercerKernel::linear();
  return MercerKernel::polynomial(settings.integer("degree"), settings.real("offset"));
}

}  // namespace

MercerKernel MercerKernel::gaussian(double sigma) {
  return MercerKernel({.shape = Term::Shape::gaussian, .sigma = sigma});
}

MercerKernel MercerKernel::laplace(double sigma) {
  return MercerKernel({.shape = Term::Shape::laplace, .sigma = sigma});
}

MercerKernel MercerKernel::polynomial(std::size_t degree, double offset) {
  return MercerKernel({.shape = Term::Shape::polynomial, .degree = degree, .offset = offset});
}

MercerKernel MercerKernel::custom(Function function) {
  return MercerKernel({.shape = Term::Shape::custom, .function = std::move(function)});
}

MercerKernel MercerKernel::chosen_in(const Settings& settings) {
  if (!settings.offers_kernels()) return gaussian(settings.real("sigma"));
  MercerKernel kernel = named_kernel(settings, "kernel", "sigma");
  if (settings.choice("second_kernel") != "none")
    kernel = kernel.plus(settings.real("second_weight"),
                         named_kernel(settings, "second_kernel", "second_sigma"));
  const Vector widths = settings.reals("input_widths");
  if (widths == Vector{1}) return kernel;
  if (widths.size() != settings.dimension()) {
    throw Refusal("input_widths needs a width for each lag of each input; that is " +
                  std::to_string(settings.dimension()) + ", not " + std::to_string(widths.size()));
  }
  return kernel.with_input_widths(widths);
}

MercerKernel MercerKernel::plus(double weight, const MercerKernel& other) const {
  if (!other.input_weights_.empty() && other.input_weights_ != input_weights_)
    throw std::invalid_argument(
        "the terms of a kernel share their input widths; give them to the sum");
  MercerKernel sum = *this;
  for (const Term& term : other.terms_) sum.terms_.emplace_back(term).weight *= weight;
  return sum;
}

MercerKernel MercerKernel::with_input_widths(Values widths) const {
  MercerKernel scaled = *this;
  scaled.input_weights_.clear();
  for (const double width : widths) scaled.input_weights_.push_back(1 / (width * width));
  return scaled;
}

double MercerKernel::operator()(Input a, Input b) const {
  double distance = 0;  // squared
  double product = 0;
  for (std::size_t l = 0; l < a.size(); ++l) {
    const double weight = input_weights_.empty() ? 1 : input_weights_[l];
    distance += weight * (a[l] - b[l]) * (a[l] - b[l]);
    product += weight * a[l] * b[l];
  }
  double sum = 0;
  for (const Term& term : terms_) {
    switch (term.shape) {
      case Term::Shape::gaussian:
        sum += term.weight * std::exp(-distance / (2 * term.sigma * term.sigma));
        break;
      case Term::Shape::laplace:
        sum += term.weight * std::exp(-std::sqrt(distance) / term.sigma);
        break;
      case Term::Shape::polynomial:
        sum += term.weight * std::pow(product + term.offset, static_cast<double>(term.degree));
        break;
      case Term::Shape::custom:
        sum += term.weight * term.function(a, b);
        break;
    }
  }
  return sum;
}

}  // namespace kafbench
