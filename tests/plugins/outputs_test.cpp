// The plugins whose outputs share a dictionary, against a model for each output.
#include "support/checks.hpp"
#include "support/plugins.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

// The predictions of a new model, and then any variances at the same inputs.
std::vector<double> answers_of(const std::string& id, const Settings& settings,
                               const Stream& stream) {
  const auto model = make_model(id, settings, stream.form());
  std::vector<double> answers = process(*model, stream);
  if (!model->has_variance()) return answers;
  answers.resize(2 * answers.size());
  model->predict_variance(stream.inputs, std::span(answers).last(stream.targets.size()));
  return answers;
}

std::vector<double> column_of(const std::vector<double>& all, std::size_t output,
                              std::size_t outputs) {
  return Stream{.targets = all, .outputs = outputs}.output(output).targets;
}

}  // namespace

TEST_CASE("four kernel filters share their work among outputs") {
  CHECK(ids_that_take({1, 2}) == std::vector<std::string>{"krls", "krls-t", "online-gp", "qklms"});
}

TEST_CASE("where the targets do not choose the centres, each output is a model of its own") {
  const Stream stream = mixed_stream({2, 3}, 200);
  for (const auto& [id, settings] : std::vector<std::pair<std::string, Settings>>{
           {"qklms", {{"step_decay", 50}}},
           {"qklms", {{"budget", 10}, {"kernel", "laplace"}}},
           {"krls", {}},
           {"krls", {{"budget", 10}}},
           {"online-gp", {{"budget", 200}}},
           {"krls-t", {{"budget", 200}, {"forgetting", 0.95}}}}) {
    const std::string which = id + " with " + std::to_string(settings.size()) + " settings";
    CAPTURE(which);
    const auto shared = answers_of(id, settings, stream);
    for (std::size_t k = 0; k < 3; ++k) {
      CHECK(largest_difference(column_of(shared, k, 3),
                               answers_of(id, settings, stream.output(k))) < 1e-9);
    }
  }
}

TEST_CASE("at the budget, multiples of one target keep the centres that it would keep alone") {
  const Stream one = smooth_stream(2000);
  Stream three{.dimension = 2, .inputs = one.inputs, .outputs = 3};
  for (const double d : one.targets) three.targets.insert(three.targets.end(), {0, -1e6 * d, d});
  for (const char* id : {"krls-t", "online-gp"}) {
    CAPTURE(id);
    const auto shared = answers_of(id, {{"budget", 20}}, three);
    CHECK(largest_difference(column_of(shared, 2, 3), answers_of(id, {{"budget", 20}}, one)) <
          1e-9);
    CHECK(column_of(shared, 0, 3) == std::vector<double>(4000));
  }
}

TEST_CASE("the unit of one output changes no prediction of another") {
  const Stream stream = mixed_stream({2, 3}, 1000);
  for (const double unit : {1e9, 1e-9}) {
    Stream other = stream;
    for (std::size_t n = 0; n < 1000; ++n) other.targets[3 * n] *= unit;
    for (const std::string& id : ids_that_take(stream.form())) {
      CAPTURE(id);
      CHECK(largest_difference(column_of(answers_of(id, {{"budget", 15}}, other), 1, 3),
                               column_of(answers_of(id, {{"budget", 15}}, stream), 1, 3)) < 1e-9);
    }
  }
}

TEST_CASE("shared centres are counted once, and a further output costs O(r)") {
  const Stream stream = mixed_stream({2, 8}, 300);
  for (const std::string& id : ids_that_take(stream.form())) {
    CAPTURE(id);
    const auto model = make_model(id, {{"budget", 10}}, stream.form());
    process(*model, stream);
    CHECK(model->atoms() == 10);
    const double further = model->multiplications_at(100).value_or(0) -
                           make_model(id, {}, 2)->multiplications_at(100).value_or(0);
    CHECK(further >= 7 * 100);
    CHECK(further <= 7 * 600);
  }
}
