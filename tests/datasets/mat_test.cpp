#include <matio.h>

#include <algorithm>
#include <array>
#include <datasets/catalogue.hpp>
#include <datasets/files.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::datasets;
using namespace kafbench::test;

namespace {

matvar_t* matrix(const char* name, std::size_t rows, std::vector<double> numbers) {
  std::array sides{rows, numbers.size() / rows};
  return Mat_VarCreate(name, MAT_C_DOUBLE, MAT_T_DOUBLE, 2, sides.data(), numbers.data(), 0);
}

matvar_t* structs(const char* name, std::vector<const char*> fields,
                  const std::vector<std::vector<matvar_t*>>& values) {
  std::array<std::size_t, 2> sides{1, values.size()};
  matvar_t* array = Mat_VarCreateStruct(name, 2, sides.data(), fields.data(),
                                        static_cast<unsigned>(fields.size()));
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (std::size_t field = 0; field < fields.size(); ++field)
      Mat_VarSetStructFieldByIndex(array, field, i, values[i][field]);
  }
  return array;
}

std::string save(const Scratch& scratch, const std::vector<matvar_t*>& variables,
                 mat_ft version = MAT_FT_MAT5) {
  std::string path = scratch / "f.mat";
  mat_t* file = Mat_CreateVer(path.c_str(), nullptr, version);
  for (matvar_t* variable : variables) {
    Mat_VarWrite(file, variable, MAT_COMPRESSION_ZLIB);
    Mat_VarFree(variable);
  }
  Mat_Close(file);
  return path;
}

// A receiver at rest at the origin, with a clock 500 m ahead. The first satellite is never seen,
// and the second is lost at epochs 20 to 22.
std::string save_edition(const Scratch& scratch, std::size_t position_rows = 3) {
  std::vector<std::vector<matvar_t*>> satellites;
  for (int i = 0; i < 6; ++i) {
    std::vector<double> ranges;
    std::vector<double> positions;
    for (int n = 0; n < 60; ++n) {
      positions.insert(positions.end(), {2e7 * std::cos(i) + 300 * n, 2e7 * std::sin(i), -4e6 * i});
      const double* at = &positions[positions.size() - 3];
      const bool lost = i == 0 || (i == 1 && n >= 20 && n <= 22) || (i == 3 && n % 2 == 0);
      ranges.push_back(lost ? std::nan("") : std::hypot(at[0], at[1], at[2]) + 500);
    }
    satellites.push_back({matrix(nullptr, 1, ranges), matrix(nullptr, position_rows, positions)});
  }
  return save(scratch, {structs("gps_data", {"PseudoRange", "Satellite_Position_NED"}, satellites),
                        structs("ref_data_struct", {"Ts"}, {{matrix(nullptr, 1, {0.5})}})});
}

std::string gps_suite(const std::string& path, const std::string& dataset = "") {
  return "[dataset]\nname = 'gps'\nfile = '" + path + "'\n" + dataset +
         "\n[protocol]\nskip = 5\n[[algorithm]]\nplugin = 'persistence'\n"
         "[[algorithm]]\nplugin = 'ekf'\ninputs = ['receiver']\nparams.model = 'gps'\n";
}

}  // namespace

TEST_CASE("a MAT-file's longest vectors and matrices are its columns, in either version") {
  for (const mat_ft version : {MAT_FT_MAT5, MAT_FT_MAT73}) {
    const Scratch scratch;
    const std::string path = save(scratch,
                                  {matrix("X", 3, {1, 2, 3, 4, 5, 6}), matrix("rate", 1, {9}),
                                   matrix("y", 2, {1, 2, 3, 4, 5, 6})},
                                  version);
    const SharedTable table = open_file(path, {}).table(0);
    REQUIRE(table->columns.size() == 4);
    CHECK(table->columns[1].name == "X_2");
    CHECK(table->columns[1].values == std::vector{4.0, 5.0, 6.0});
    CHECK(table->columns[3].values == std::vector{2.0, 4.0, 6.0});
  }
}

TEST_CASE("a MAT-file that is cut short is refused by name") {
  const Scratch scratch;
  std::vector<double> numbers(3000);
  for (std::size_t i = 0; i < numbers.size(); ++i) numbers[i] = std::sin(i);
  const std::string bytes =
      read_bytes(save(scratch, {matrix("a", 1, numbers), matrix("b", 1, numbers)}));
  for (std::size_t size = 100; size < bytes.size(); size += bytes.size() / 23) {
    CAPTURE(size);
    CHECK_CONTAINS(
        error_of([&] { open_file(scratch.write("cut.mat", bytes.substr(0, size)), {}); }),
        "cut.mat: cannot read");
  }
}

TEST_CASE("another edition of the GPS file may have other satellites and gaps") {
  const Scratch scratch;
  const Ran ran = run_suite(gps_suite(save_edition(scratch), "difference = true"));
  // The gap takes the 3 samples that would predict it, and the 4 whose differences reach into it.
  CHECK(ran.results.datasets[0].incomplete == 7);
  CHECK(ran.entry("ekf").view.inputs.size() == 5 + 4 * 5);
  CHECK(ran.rmse("ekf") < 0.05);
}

TEST_CASE("options that a MAT-file has no use for are refused") {
  const Scratch scratch;
  const std::string file = save(scratch, {matrix("a", 1, {1})});
  CHECK_CONTAINS(error_of([&] { kafbench::datasets::open_file(file, {.skip_rows = 1}); }),
                 "no sheets or rows to skip");
}

TEST_CASE("GPS data and its group are refused where they do not fit") {
  const Scratch scratch;
  const auto error = [](const std::string& suite) { return error_of([&] { load_suite(suite); }); };
  CHECK_CONTAINS(error(gps_suite(save_edition(scratch, 2))),
                 "gps_data(2) should have 60 ranges and 3 × 60 positions");
  CHECK_CONTAINS(error(gps_suite(save(scratch, {matrix("a", 1, {1})}))),
                 "cannot read this as GPS data: it has no");
  CHECK_CONTAINS(error(gps_suite(save_edition(scratch), "horizon = 2")),
                 "is only for target = \"range1\" at horizon = 1");
  CHECK_CONTAINS(error(gps_suite(save_edition(scratch)) + "standardize = true"),
                 "does not go with a group");
  CHECK_CONTAINS(error("dataset.generator = 'gps-simulator'\nalgorithm = { plugin = 'ekf', "
                       "params.model = 'gps' }"),
                 "needs inputs = [\"receiver\"]");
}
