// check-plugin covers each plugin's defaults. These are the settings that keep other state.
#include <datasets/files.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/plugins.hpp"

using namespace kafbench::test;

namespace {

void check_continues(const std::string& id, const Settings& settings, const Stream& first,
                     const Stream& second) {
  CAPTURE(id);
  auto saver = make_model(id, settings, first.form());
  process(*saver, first);
  auto loader = make_model(id, settings, first.form());
  loader->load(saver->save());
  CHECK(largest_difference(process(*loader, second), process(*saver, second)) == 0);
}

void check_continues(const std::string& id, const Settings& settings) {
  check_continues(id, settings, smooth_stream(150, 1), smooth_stream(150, 2));
}

}  // namespace

TEST_CASE("a loaded model continues exactly, whatever its settings") {
  for (const char* id : {"chypass", "l2-analytical", "l2-finite-sample", "l2-recursive"}) {
    for (const char* scaling : {"paper", "invariant"}) {
      check_continues(
          id, {{"scaling", scaling}, {"update_size", 0.0}, {"budget", 15}, {"step_decay", 50}});
    }
  }
  check_continues("l2-analytical", {{"novelty", "ald"}, {"prior", "gaussian"}, {"budget", 15}});
  check_continues("l2-analytical", {{"novelty", "ald-nearest"}});
  check_continues("l2-recursive", {{"coherence_space", "rkhs"}});
  check_continues("mknlms", {{"dictionary", "per-width"}});
  for (const char* id : {"norma", "kap", "krls", "krls-t", "online-gp", "sw-krls", "fb-krls",
                         "krmc", "l2-finite-sample", "l2-recursive"})
    check_continues(id, {{"budget", 20}});
  check_continues("krls-t", {{"budget", 20}, {"forgetting", 0.5}});
  for (const char* id :
       {"lms", "nlms", "klms", "qklms", "knlms", "mknlms", "kap", "norma", "rff-klms"})
    check_continues(id, {{"step_decay", 50}});
  check_continues("rls", {{"forgetting", 0.9}});
  check_continues("ekf", {{"model", "gps"}}, {9, {0, 1, 2e7, 0, 0, 2e7 + 5, 2e7, 0, 0}, {0}},
                  {9, {1, 2, 2e7, 0, 0, 2e7 + 9, 2e7, 0, 0}, {0}});
}

TEST_CASE("so does a complex model, and one of several outputs") {
  const auto check = [](const char* id, const Settings& settings,
                        const kafbench::host::Form& form) {
    check_continues(id, settings, mixed_stream(form, 150, 1), mixed_stream(form, 150, 2));
  };
  for (const char* id : {"lms", "nlms", "apa"})
    check(id, {{"widely_linear", 1}, {"step_decay", 50}}, {4, 2, true});
  check("rls", {{"widely_linear", 1}, {"forgetting", 0.9}}, {4, 2, true});
  check("memory-polynomial", {{"terms", "conjugates"}, {"update", "nlms"}}, {4, 2, true});
  for (const std::string& id : ids_that_take({2, 3})) check(id.c_str(), {{"budget", 12}}, {2, 3});
}

TEST_CASE("a state is refused by a model with another number of outputs") {
  for (const std::string& id : ids_that_take({2, 3})) {
    CAPTURE(id);
    const auto saver = make_model(id, {}, {2, 3});
    process(*saver, mixed_stream({2, 3}, 20));
    for (const std::size_t outputs : {1, 2, 4}) {
      CHECK_CONTAINS(error_of([&] {
                       make_model(id, {}, {2, outputs})->load(saver->save());
                     }),
                     "does not fit");
    }
  }
}

TEST_CASE("stored states of complex models and of several outputs go on as they did") {
  const auto folder = source_directory() / "tests/stored/states-forms";
  std::map<std::string, std::vector<double>> columns;
  for (const CsvRow& row : read_csv(folder / "continued.csv")) {
    for (const auto& [name, number] : row) columns[name].push_back(std::stod(number));
  }
  const auto check = [&](const std::string& id, const Settings& settings, bool is_complex) {
    CAPTURE(id);
    const Stream stream{2, columns.at("x"), columns.at("d"), 2, is_complex};
    const auto model = make_model(id, settings, stream.form());
    model->load(kafbench::datasets::read_bytes(folder / (id + ".state")));
    CHECK(largest_difference(process(*model, stream), columns.at(id)) < 1e-8);
  };
  for (const char* id : {"lms", "nlms", "apa"}) check(id, {{"widely_linear", 1}}, true);
  for (const char* id : {"rls", "memory-polynomial"}) check(id, {{"forgetting", 0.9}}, true);
  for (const char* id : {"krls", "krls-t", "online-gp", "qklms"}) check(id, {{"budget", 6}}, false);
}

TEST_CASE("a state that is cut short, too long or from a newer plugin is refused") {
  auto saver = make_model("krls-t", {}, 2);
  process(*saver, smooth_stream(5));
  const std::string state = saver->save();
  const auto error = [](const std::string& bytes) {
    return error_of([&] { make_model("krls-t", {}, 2)->load(bytes); });
  };
  for (std::size_t size = 0; size < state.size(); size += 13)
    CHECK_CONTAINS(error(state.substr(0, size)), "does not fit");
  CHECK_CONTAINS(error(state + 'x'), "does not fit");
  CHECK_CONTAINS(error('\77' + state.substr(1)), "newer version");
}
