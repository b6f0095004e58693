#include <algorithm>
#include <kafbench/sdk/kernel_filter.hpp>

namespace kafbench {
namespace {

// Those that follow the plugin's own.
std::vector<Parameter> further_parameters(KernelChoice kernels) {
  std::vector<Parameter> list{
      reals(
          "input_widths", {1},
          "A divisor for each input, and so its own multiple of sigma. [1] leaves all as they are.")
          .above(0)};
  if (kernels == KernelChoice::unit_peak) {
    list.push_back(choice("second_kernel", {"none"},
                          "It counts on κ(u, u) = 1, so it takes no sum of kernels."));
    return list;
  }
  const std::vector<const char*> second{"gaussian", "laplace", "polynomial", "linear"};
  list.insert(list.end(),
              {choice("second_kernel", {"none", "gaussian", "laplace", "polynomial", "linear"},
                      "A kernel to add to the first."),
               real("second_weight", 1, "Weight of the second kernel.")
                   .above(0)
                   .log_search(0.01, 10)
                   .only_with("second_kernel", second),
               real("second_sigma", 2, "Width of the second kernel.")
                   .above(0)
                   .times_scale()
                   .log_search(0.1, 5)
                   .only_with("second_kernel", {"gaussian", "laplace"}),
               integer("degree", 3, "Of a polynomial kernel.")
                   .at_least(1)
                   .at_most(HUGE_VAL)
                   .only_with("kernel", {"polynomial"})
                   .or_with("second_kernel", {"polynomial"}),
               real("offset", 1, "A polynomial kernel is (aᵀb + offset)^degree.")
                   .at_least(0)
                   .times_scale(2)
                   .log_search(0.01, 10)
                   .only_with("kernel", {"polynomial"})
                   .or_with("second_kernel", {"polynomial"})});
  return list;
}

}  // namespace

KernelFilter::KernelFilter(const Settings& settings, MercerKernel kernel)
    : dictionary_(settings.dimension(), std::move(kernel), settings.outputs()) {
  if (settings.offers_kernels() &&
      (settings.choice("kernel") != "gaussian" || settings.choice("second_kernel") != "none" ||
       settings.reals("input_widths") != Vector{1}))
    throw Refusal(
        "it has a kernel of its own, so kernel, second_kernel and input_widths cannot be set");
}

bool detail::add_kernel_parameters(Description& description) {
  std::vector<Parameter>& own = description.parameters;
  const auto sigma = std::ranges::find(own, "sigma", &Parameter::name);
  if (description.kernels == KernelChoice::none || sigma == own.end() || !sigma->is_plain_real())
    return false;
  std::vector<const char*> names{"gaussian", "laplace"};
  if (description.kernels == KernelChoice::any) names.insert(names.end(), {"polynomial", "linear"});
  const Parameter kernel = choice("kernel", names, "The atoms' shape.");
  const std::vector<Parameter> further = further_parameters(description.kernels);
  const auto is_taken = [&](const Parameter& added) {
    return std::ranges::count(own, added.name(), &Parameter::name) > 0;
  };
  if (is_taken(kernel) || std::ranges::any_of(further, is_taken)) return false;

  if (description.kernels == KernelChoice::any) sigma->only_with("kernel", {"gaussian", "laplace"});
  own.insert(sigma, kernel);
  own.insert(own.end(), further.begin(), further.end());
  return true;
}

}  // namespace kafbench
