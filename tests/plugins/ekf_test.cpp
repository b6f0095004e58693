#include <algorithm>
#include <datasets/generators.hpp>
#include <datasets/moments.hpp>

#include "support/checks.hpp"
#include "support/plugins.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

// Of the innovations over their predicted standard deviations, from epoch `first` on. Like the
// host, it leaves out the epochs whose target is missing.
datasets::Moments normalised_innovations(const datasets::GeneratorSettings& settings,
                                         std::size_t first, const Settings& tuning = {}) {
  const auto& generator =
      *std::ranges::find(datasets::generators(), "gps-simulator", &datasets::Generator::name);
  const datasets::SharedTable table = datasets::open_generator(generator, settings).table(11);
  const auto& ranges = std::ranges::find(table->columns, "range1", &datasets::Column::name)->values;
  Settings all = tuning;
  all.emplace_back("model", "gps");
  auto model = make_model("ekf", all, table->columns.size());
  datasets::Moments moments;
  std::vector<double> u(table->columns.size());
  for (std::size_t n = 0; n + 1 < table->rows(); ++n) {
    if (std::isnan(ranges[n + 1])) continue;
    for (std::size_t i = 0; i < u.size(); ++i) u[i] = table->columns[i].values[n];
    double variance = 0;
    double prediction = 0;
    model->predict_variance(u, {&variance, 1});
    model->process(u, {&ranges[n + 1], 1}, {&prediction, 1});
    if (n >= first) moments.add((ranges[n + 1] - prediction) / std::sqrt(variance));
  }
  return moments;
}

}  // namespace

// The variance of 10,000 normal numbers has a standard error of 0.014.
TEST_CASE(
    "on the simulator, EKF's normalised innovations have mean 0 and variance 1, gaps included") {
  for (const double gaps : {0.0, 0.2, 0.5}) {
    CAPTURE(gaps);
    const auto moments = normalised_innovations({{"samples", 20000}, {"gaps", gaps}}, 0);
    CHECK(std::abs(moments.mean()) < 0.04);
    CHECK(std::abs(moments.variance() - 1) < 0.05);
  }
  // A filter that believes in too little noise is caught.
  CHECK(normalised_innovations({{"samples", 2000}}, 0, {{"range_variance", 4}}).variance() > 3);
}

TEST_CASE("EKF stays consistent over a long run, and with too few satellites for a fix") {
  CHECK(std::abs(normalised_innovations({{"samples", 100000}, {"gaps", 0.1}}, 85000).variance() -
                 1) < 0.05);
  CHECK(std::abs(normalised_innovations({{"samples", 10000}, {"satellites", 3}}, 0).variance() -
                 1) < 0.05);
}

TEST_CASE(
    "the network learns what a linear filter cannot, with honest variances and missing inputs") {
  Stream stream = smooth_stream(4000, 1, 3);
  for (std::size_t n = 0; n < 4000; n += 3) stream.inputs[3 * n + 2] = std::nan("");
  auto model = make_model("ekf", {}, 3);
  std::vector<double> predictions(4000);
  datasets::Moments normalised;
  for (std::size_t n = 0; n < 4000; ++n) {
    double variance = 0;
    model->predict_variance(stream.input(n), {&variance, 1});
    model->process(stream.input(n), {&stream.targets[n], 1}, {&predictions[n], 1});
    if (n >= 2000) normalised.add((stream.targets[n] - predictions[n]) / std::sqrt(variance));
  }
  CHECK(normalised_error(stream, predictions, 2000) < 0.01);
  CHECK(std::abs(normalised.variance() - 1) < 0.2);
}
