// Every plugin where filters tend to break: at a full dictionary, at the values that tuning may
// choose, and through stretches in which the inputs stand still.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <base/random.hpp>
#include <numeric>

#include "support/checks.hpp"
#include "support/plugins.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

constexpr std::size_t dimension = 4;
constexpr double scale = 2.6;  // the median distance between two inputs

// How an input moves on from its last value.
using Motion = double (*)(std::size_t input, double last, base::Random& random);
double freely(std::size_t /*input*/, double /*last*/, base::Random& random) {
  return random.normal();
}

// sin(x₁) x₂ + x₃ / 2 with noise of 0.1, a stretch at a time.
class Plant {
 public:
  explicit Plant(std::uint64_t seed) : random_(seed) {}

  Stream next(std::size_t samples, Motion motion = freely) {
    Stream stream{dimension};
    for (std::size_t n = 0; n < samples; ++n) {
      for (std::size_t l = 0; l < dimension; ++l)
        stream.inputs.push_back(x_[l] = motion(l, x_[l], random_));
      stream.targets.push_back(std::sin(x_[0]) * x_[1] + x_[2] / 2 + 0.1 * random_.normal());
    }
    return stream;
  }

 private:
  base::Random random_;
  std::vector<double> x_ = std::vector<double>(dimension);
};

// The RMSE over that of answering 0 to inputs that move.
double relative_error(host::Model& model, const Stream& stream) {
  const std::vector<double> predictions = process(model, stream);
  double squares = 0;
  for (std::size_t n = 0; n < predictions.size(); ++n)
    squares += std::pow(predictions[n] - stream.targets[n], 2);
  return std::sqrt(squares / static_cast<double>(predictions.size())) / 0.83;
}

// A bound on the error alone would pass a model that answers 0. One that has learned something is
// correlated with its targets. By chance that is 0.02 here. A
// baseline cannot be, so it need only move.
bool is_alive(const host::Plugin& plugin, const Stream& stream,
              const std::vector<double>& predictions) {
  const auto product = [](const std::vector<double>& a, const std::vector<double>& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  if (plugin.ignores_inputs()) return predictions.front() != predictions.back();
  return product(predictions, stream.targets) >
         0.1 *
             std::sqrt(product(predictions, predictions) * product(stream.targets, stream.targets));
}

void check_alive(const host::Plugin& plugin, host::Model& model, Plant& plant) {
  const Stream stream = plant.next(2000);
  CHECK(is_alive(plugin, stream, process(model, stream)));
}

bool declares(const host::Plugin& plugin, const char* name) {
  return std::ranges::count(plugin.parameters(), name, &host::Parameter::name) > 0;
}

Settings small_budget(const host::Plugin& plugin) {
  if (!declares(plugin, "budget")) return {};
  return {{"budget", 30}};
}

// As under the online protocol, the step stays constant, which is also the harder case.
Settings drawn_settings(const host::Plugin& plugin, base::Random& random) {
  using Spacing = host::Parameter::Spacing;
  Settings settings = small_budget(plugin);
  for (const host::Parameter& parameter : plugin.parameters()) {
    if (parameter.search == Spacing::none || parameter.name == "step_decay") continue;
    const double low = parameter.search_minimum;
    const double high = parameter.search_maximum;
    const double t = random.uniform();
    double number = std::lerp(low, high, t);
    if (parameter.search == Spacing::log) number = low * std::pow(high / low, t);
    if (parameter.search == Spacing::near_one)
      number = 1 - (1 - low) * std::pow((1 - high) / (1 - low), t);
    host::Value value = parameter.default_for(dimension, 1);
    const double factor = number * std::pow(scale, parameter.scale_power);
    const double first = value[0];
    for (double& entry : value) entry = value.size() == 1 ? factor : entry * factor / first;
    settings.emplace_back(parameter.name, value);
  }
  return settings;
}

std::string describe(const std::string& id, const Settings& settings) {
  std::string text = id;
  for (const Setting& setting : settings)
    text += fmt::format(" {}={:.6g}", setting.name, fmt::join(setting.numbers, ","));
  return text;
}

}  // namespace

TEST_CASE("hardship: no plugin would pass by answering 0") {
  const Stream stream = Plant(1).next(2000);
  for (const std::string& id : shipped_plugins().ids())
    CHECK_FALSE(is_alive(*shipped_plugins().find(id), stream, std::vector<double>(2000)));
}

TEST_CASE("hardship: at a small budget, every plugin learns, and none does much worse than 0") {
  for (const std::string& id : shipped_plugins().ids()) {
    const host::Plugin& plugin = *shipped_plugins().find(id);
    INFO(describe(id, small_budget(plugin)));
    auto model = make_model(id, small_budget(plugin), dimension, scale);
    Plant plant(1);
    // Persistence has √2.
    for (int stretch = 0; stretch < 10; ++stretch)
      CHECK(relative_error(*model, plant.next(10'000)) < 1.5);
    check_alive(plugin, *model, plant);
  }
}

TEST_CASE("hardship: no draw from a plugin's own search ranges blows up") {
  for (const std::string& id : shipped_plugins().ids()) {
    const host::Plugin& plugin = *shipped_plugins().find(id);
    base::Random random(2);
    int alive = 0;
    for (std::uint64_t draw = 0; draw < 16; ++draw) {
      const Settings settings = drawn_settings(plugin, random);
      INFO(describe(id, settings));
      auto model = make_model(id, settings, dimension, scale);
      Plant plant(draw);
      // A step near its limit is noisy, and twice as bad as answering 0. A blow-up passes any
      // bound.
      for (int stretch = 0; stretch < 4; ++stretch)
        CHECK(relative_error(*model, plant.next(6000)) < 3);
      const Stream last = plant.next(2000);
      alive += is_alive(plugin, last, process(*model, last)) ? 1 : 0;
    }
    // Thirty very wide or very narrow atoms may fit nothing.
    CHECK_MESSAGE(alive >= 8, id);
  }
}

TEST_CASE("hardship: selective updates on wide atoms, which feed on their own errors, are braked") {
  for (const char* id : {"l2-analytical", "l2-finite-sample"}) {
    for (const double budget : {30, 1000}) {
      CAPTURE(id);
      CAPTURE(budget);
      auto model = make_model(
          id,
          {{"budget", budget}, {"step", 0.66}, {"sigmas", {7.3, 5.2, 3.7}}, {"coherence", 0.967}},
          dimension, scale);
      Plant plant(5);
      process(*model, plant.next(50'000));
      CHECK(relative_error(*model, plant.next(10'000)) < 1);
      check_alive(*shipped_plugins().find(id), *model, plant);
    }
  }
}

TEST_CASE("hardship: every plugin comes through a long idle stretch") {
  const std::vector<std::pair<std::string, Motion>> idlings{
      {"still", [](std::size_t, double last, base::Random&) { return last; }},
      {"zero", [](std::size_t, double, base::Random&) { return 0.0; }},
      {"one input still", [](std::size_t input, double last,
                             base::Random& random) { return input == 2 ? last : random.normal(); }},
      {"last bits",
       [](std::size_t, double, base::Random& random) { return 0.7 + 1e-15 * random.normal(); }},
      {"sensor noise",
       [](std::size_t, double, base::Random& random) { return 0.7 + 1e-5 * random.normal(); }}};
  for (const std::string& id : shipped_plugins().ids()) {
    const host::Plugin& plugin = *shipped_plugins().find(id);
    Settings settings = small_budget(plugin);
    if (declares(plugin, "forgetting")) settings.emplace_back("forgetting", 0.95);
    for (const auto& idling : idlings) {
      INFO(describe(id, settings), ": ", idling.first);
      auto model = make_model(id, settings, dimension, scale);
      Plant plant(4);
      const double before = relative_error(*model, plant.next(2000));
      // 0.95 to the power of this is far below the least double.
      CHECK(relative_error(*model, plant.next(50'000, idling.second)) < 1.5);
      CHECK(relative_error(*model, plant.next(2000)) < 2);
      // Recursive is the slowest to recover, since its metric keeps the idle samples for ever.
      process(*model, plant.next(10'000));
      CHECK(relative_error(*model, plant.next(2000)) < 1.5 * before);
      check_alive(plugin, *model, plant);
    }
  }
}
