#include <kafbench/sdk.hpp>

#include "support/checks.hpp"

using namespace kafbench;
using test::about;

namespace {

template <bool HasDegree, bool IsCustom>
struct UsersFilter : KernelFilter {
  static Description describe() {
    return {.id = "users",
            .summary = "",
            .parameters = {real(HasDegree ? "degree" : "step", 1, ""), gaussian_width(1)}};
  }
  explicit UsersFilter(const Settings& settings)
      : KernelFilter(IsCustom ? KernelFilter(settings, MercerKernel::custom([](Input a, Input b) {
                                               return 7 + a[0] * b[0];
                                             }))
                              : KernelFilter(settings)) {}
  double learn(Input u, double target) {
    const double prediction = predict(u);
    dictionary_.add(u, target);
    return prediction;
  }
};

// κ(2, 3), with `kernel` at this index if there is such a parameter. NaN if that is refused.
template <class Filter>
double kernel_value(double kernel) {
  const kafbench_plugin& plugin = *detail::Export<Filter>::table();
  std::vector<kafbench_value> values;
  for (const kafbench_parameter& parameter : std::span(plugin.parameters, plugin.parameter_count))
    values.push_back(parameter.name == std::string("kernel") ? kafbench_value{&kernel, 1}
                                                             : parameter.default_value);
  const kafbench_config config{1, 0, values.data()};
  kafbench_instance* instance = nullptr;
  kafbench_error error{};
  if (plugin.create(&config, &instance, &error) == KAFBENCH_REFUSED) return std::nan("");
  Vector predictions(2);
  plugin.process(instance, Vector{2, 3}.data(), Vector{1, 0}.data(), 2, predictions.data(), &error);
  plugin.destroy(instance);
  return predictions[1];
}

}  // namespace

TEST_CASE(
    "a user's filter gains the kernels by deriving, unless it has their names or its own kernel") {
  using Plain = UsersFilter<false, false>;
  using Custom = UsersFilter<false, true>;
  CHECK(kernel_value<Plain>(0) == about(std::exp(-0.5)));
  CHECK(kernel_value<Plain>(1) == about(std::exp(-1.0)));
  CHECK(kernel_value<Plain>(2) == 343);
  CHECK(kernel_value<Plain>(3) == 6);
  CHECK(kernel_value<UsersFilter<true, false>>(3) == about(std::exp(-0.5)));
  CHECK(kernel_value<Custom>(0) == 13);
  CHECK(std::isnan(kernel_value<Custom>(1)));
}
