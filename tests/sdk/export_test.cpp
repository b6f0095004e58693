// The C tables that a class gets, by the methods that it has.
#include <kafbench/sdk.hpp>
#include <kafbench/sdk/complex.hpp>
#include <utility>

#include "support/checks.hpp"

using namespace kafbench;

namespace {

// It predicts its first input times the target before.
template <class Number>
struct Echo {
  static Description describe() {
    return {.id = "echo",
            .summary = "",
            .parameters = {real("any", 0, ""), real("real", 0, "").for_real_data(),
                           real("complex", 0, "").for_complex_data()},
            .complexity = {"L + 1", [](StepSize size) { return size.dimension + 1; }}};
  }
  explicit Echo(const Settings& /*settings*/) {}
  [[nodiscard]] Number predict(InputOf<Number> u) const { return u[0] * last; }
  Number learn(InputOf<Number> u, Number target) { return u[0] * std::exchange(last, target); }
  Number last = 1;
};

// It turns negative inputs by a right angle.
struct Root : Echo<Complex> {
  using Echo::Echo;
  static Complex learn(ComplexInput u, Complex /*target*/) { return std::sqrt(u[0]); }
};

// With KernelFilter's predict(), and weights for each output.
struct SharedKlms : KernelFilter {
  static Description describe() {
    return {.id = "shared",
            .summary = "",
            .parameters = {gaussian_width(1)},
            .complexity = {"r", [](StepSize size) { return size.atoms; }}};
  }
  explicit SharedKlms(const Settings& settings) : KernelFilter(settings) {}
  void learn(Input u, Values targets, std::span<double> predictions) {
    predict(u, predictions);
    dictionary_.add(u);
    for (std::size_t k = 0; k < targets.size(); ++k)
      dictionary_.weights(k).back() = targets[k] - predictions[k];
  }
};

template <class Extension>
const Extension* extension_in(const kafbench_plugin& table, const char* name) {
  return static_cast<const Extension*>(table.extension(name));
}

const kafbench_ext_complex* complex_in(const kafbench_plugin& table) {
  return extension_in<kafbench_ext_complex>(table, KAFBENCH_EXT_COMPLEX);
}

struct Processed {
  Vector predictions;
  kafbench_error error{};
  double multiplications = 0;
};

// A new model with one input and the default parameters.
Processed processed(const kafbench_plugin& table, std::size_t samples, const Vector& inputs,
                    const Vector& targets, std::size_t outputs = 1) {
  std::vector<kafbench_value> values;
  for (const kafbench_parameter& parameter : std::span(table.parameters, table.parameter_count))
    values.push_back(parameter.default_value);
  const kafbench_config config{1, 0, values.data()};
  kafbench_instance* instance = nullptr;
  Processed run{Vector(targets.size())};
  REQUIRE((outputs == 1 ? table.create(&config, &instance, &run.error)
                        : extension_in<kafbench_ext_outputs>(table, KAFBENCH_EXT_OUTPUTS)
                              ->create(&config, outputs, &instance, &run.error)) == KAFBENCH_OK);
  table.process(instance, inputs.data(), targets.data(), samples, run.predictions.data(),
                &run.error);
  run.multiplications =
      extension_in<kafbench_ext_complexity>(table, KAFBENCH_EXT_COMPLEXITY)->total(instance);
  table.destroy(instance);
  return run;
}

}  // namespace

TEST_CASE("a class for real data and one output offers neither complex values nor more outputs") {
  const kafbench_plugin& table = *detail::exported<Echo<double>>();
  CHECK(complex_in(table) == nullptr);
  CHECK(table.extension(KAFBENCH_EXT_OUTPUTS) == nullptr);
}

TEST_CASE("one template gives a real table and a complex one, which counts four for a product") {
  const kafbench_plugin& table = *detail::exported<Echo>();
  const Processed real_run = processed(table, 2, {2, 3}, {5, 0});
  CHECK(real_run.predictions == Vector{2, 15});
  CHECK(real_run.multiplications == 4);

  const kafbench_ext_complex& complex = *complex_in(table);
  // (3 + 4j)(5 + 6j) = −9 + 38j
  const Processed run = processed(*complex.table, 2, {1, 2, 3, 4}, {5, 6, 0, 0});
  CHECK(run.predictions == Vector{1, 2, -9, 38});
  CHECK(run.multiplications == 16);
  CHECK(extension_in<kafbench_ext_complexity>(*complex.table, KAFBENCH_EXT_COMPLEXITY)->formula ==
        std::string("4(L + 1)"));
  CHECK(std::vector(complex.domains, complex.domains + 3) ==
        std::vector<std::uint32_t>{KAFBENCH_FOR_ANY_DATA, KAFBENCH_FOR_REAL_DATA,
                                   KAFBENCH_FOR_COMPLEX_DATA});
}

TEST_CASE("a class that is only complex runs on real data, and its count stands as it is") {
  const kafbench_plugin& table = *detail::exported<Echo<Complex>>();
  CHECK(processed(table, 2, {2, 3}, {5, 0}).predictions == Vector{2, 15});
  CHECK(processed(*complex_in(table)->table, 1, {1, 2}, {0, 0}).multiplications == 2);
}

TEST_CASE("on real data, an imaginary part in its prediction is an error at that sample") {
  const Processed run = processed(*detail::exported<Root>(), 3, {4, 9, -1}, {0, 0, 0});
  CHECK(run.predictions[1] == 3);
  CHECK(run.error.sample == 2);
  CHECK_CONTAINS(run.error.message, "its prediction has an imaginary part");
}

TEST_CASE("a class for several outputs also serves one, and each is charged its formula") {
  const kafbench_plugin& table = *detail::exported<SharedKlms>();
  const Processed one = processed(table, 2, {0, 1}, {2, 0});
  CHECK(one.predictions[1] == test::about(2 * std::exp(-0.5)));
  const Processed three = processed(table, 2, {0, 1}, {2, 3, -4, 0, 0, 0}, 3);
  const double k = std::exp(-0.5);
  CHECK(test::largest_difference(three.predictions, Vector{0, 0, 0, 2 * k, 3 * k, -4 * k}) < 1e-14);
  CHECK(one.multiplications == 3);
  CHECK(three.multiplications == 9);
}
