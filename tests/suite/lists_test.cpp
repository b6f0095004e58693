// Lists of numbers from files, and items that equations look up.
#include <algorithm>
#include <set>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

namespace {

// A MAT-file of version 4, with row vectors of doubles.
std::string mat_file(const std::map<std::string, std::vector<double>>& variables) {
  std::string file;
  const auto add = [&](const auto& values) {
    file.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof values[0]);
  };
  for (const auto& [name, values] : variables) {
    add(std::vector{0, 1, static_cast<int>(values.size()), 0, static_cast<int>(name.size() + 1)});
    add(name + '\0');
    add(values);
  }
  return file;
}

Files files_of_lists() {
  return {{"paths/h.mat", mat_file({{"P1", {0.5, -2, 4}}})},
          {"two.mat", mat_file({{"long", {1, 2, 3, 4}}, {"short", {0.5, -2, 4}}})},
          {"column.txt", "0.5\n-2\n4\n"},
          {"row.csv", "0.5,-2,4\n"},
          {"table.csv", "tap;gain\n0;0,5\n1;-2\n2;4\n"},
          {"gap.csv", "h\n1\nNA\n3\n"},
          {"words.csv", "h\n1\n2\n3\noops\n5\n"}};
}

std::vector<double> made_by(const std::string& equation, const std::string& list, int samples = 5) {
  const kafbench::suite::Suite suite =
      load_among(files_of_lists(), "algorithm.plugin = 'mean'\n[dataset]\nconstants.h = " + list +
                                       "\nequations = ['x = n == 0', 'd = " + equation +
                                       "']\ntarget = 'd'\nsamples = " + std::to_string(samples));
  return suite.draw(suite.datasets[0], 0)->columns.back().values;
}

}  // namespace

TEST_CASE("a filter from a file has that file's numbers as its impulse response") {
  for (const char* list :
       {"{ file = 'paths/h.mat' }", "{ file = 'column.txt' }", "{ file = 'row.csv' }",
        "{ file = 'table.csv', column = 'gain' }", "{ file = 'table.csv', column = 2 }",
        "{ file = 'two.mat', column = 'short' }"}) {
    CAPTURE(list);
    CHECK(made_by("sum(k, 0, 2, h[k]*x[n-k])", list) == std::vector<double>{0.5, -2, 4, 0, 0});
  }
}

TEST_CASE("a file that is not one list of numbers is refused with the line and the cause") {
  for (const auto& [list, cause] : std::map<std::string, std::string>{
           {"{ file = 'two.mat' }", "two.mat holds more than one list: long, short"},
           {"{ file = 'table.csv' }", "table.csv holds more than one list: tap, gain"},
           {"{ file = 'table.csv', column = 'gian' }", "did you mean \"gain\""},
           {"{ file = 'gap.csv' }", "gap.csv: item 1 of the list, counted from 0, is missing"},
           {"{ file = 'words.csv' }", "oops"},
           {"{ file = 'none.mat' }", "none.mat"},
           {"{ flie = 'row.csv' }", "did you mean \"file\""}}) {
    const std::string fault = error_of([&, text = list] { made_by("h[0]", text); });
    CHECK_CONTAINS(fault, "suite.toml:3: ");
    CHECK_CONTAINS(fault, cause);
  }
}

TEST_CASE("a first line that is taken for a list's header is named") {
  const Ran ran =
      run_among({{"h.txt", "O.5\n-2\n4\n"}},
                "algorithm.plugin = 'mean'\n[dataset]\nsamples = 9\nconstants.h.file = 'h.txt'\n"
                "equations = ['x = n', 'd = h[0]*x']\ntarget = 'd'");
  CHECK_CONTAINS(ran.notes(), "h is the 2 numbers below the header \"O.5\" in h.txt.");
}

TEST_CASE("true weights come from a file, by themselves or through a constant") {
  for (const char* keys :
       {"weights = { file = 'paths/h.mat' }", "weights = 'h'\nconstants.h.file = 'paths/h.mat'"}) {
    CAPTURE(keys);
    const Ran ran = run_among(
        files_of_lists(),
        std::string(
            "algorithm = { plugin = 'rls', params.bias = false }\n[dataset]\nsamples = 500\n"
            "equations = ['x = normal(0, 1)', 'd = 0.5*x - 2*x[n-1] + 4*x[n-2]']\n"
            "inputs = ['x']\nembedding = 3\ntarget = 'd'\n") +
            keys);
    CHECK(ran.score("rls", "msd_db").value_or(0) < -60);
  }
}

TEST_CASE("a list is looked up at an index that is computed") {
  const std::string list = "[10, 20, 30]";
  CHECK(made_by("h[mod(n, 3)]", list) == std::vector<double>{10, 20, 30, 10, 20});
  CHECK(made_by("h[2*x]", list) == std::vector<double>{30, 10, 10, 10, 10});
  CHECK(made_by("h[mod(d[n-1]/10, 3)]", list) == std::vector<double>{10, 20, 30, 10, 20});
  CHECK(made_by("h[h[x]/10]", list) == std::vector<double>{30, 20, 20, 20, 20});
  CHECK(made_by("sum(k, 0, 1, h[k + x])", list) == std::vector<double>{50, 30, 30, 30, 30});
  CHECK(made_by("if(n < 3, h[n], -1)", list) == std::vector<double>{10, 20, 30, -1, -1});
}

TEST_CASE("a drawn index picks each item alike, and one that is drawn once picks one") {
  const std::vector<double> symbols = made_by("h[floor(uniform(0, 4))]", "[-3, -1, 1, 3]", 40'000);
  for (const double symbol : {-3, -1, 1, 3})
    CHECK(std::ranges::count(symbols, symbol) == about(10'000, 0.04));
  const std::vector<double> one = made_by("h[floor(once(uniform(0, 4)))]", "[-3, -1, 1, 3]");
  CHECK(std::ranges::count(one, one[0]) == 5);
  CHECK(std::set<double>{-3, -1, 1, 3}.contains(one[0]));
}

TEST_CASE("an index that a list does not have stops the suite, with its row") {
  for (const auto& [equation, cause] : std::map<std::string, std::string>{
           {"h[n]", "row 3: h needs a whole index, from h[0] to h[2], and is given 3"},
           {"h[x - 1]", "row 1: h needs a whole index, from h[0] to h[2], and is given -1"},
           {"h[x/2] + d[n-1]",
            "row 0: h needs a whole index, from h[0] to h[2], and is given 0.5"}})
    CHECK_CONTAINS(error_of([&, text = equation] { made_by(text, "[10, 20, 30]"); }), cause);
}
