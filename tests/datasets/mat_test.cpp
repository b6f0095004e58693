#include <hdf5.h>
#include <matio.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <datasets/catalogue.hpp>
#include <datasets/files.hpp>
#include <datasets/number_list.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"
#include "table_text.hpp"

using namespace kafbench::datasets;
using namespace kafbench::test;

namespace {

matvar_t* matrix(const char* name, std::size_t rows, std::vector<double> numbers) {
  std::array sides{rows, numbers.size() / rows};
  return Mat_VarCreate(name, MAT_C_DOUBLE, MAT_T_DOUBLE, 2, sides.data(), numbers.data(), 0);
}

// By column, it holds 1 − j, 2 − 2j and so on.
template <class Number>
matvar_t* complex_matrix(const char* name, matio_classes class_type, matio_types data_type,
                         std::size_t rows, std::size_t columns) {
  std::vector<Number> real;
  std::vector<Number> imaginary;
  for (int k = 1; real.size() < rows * columns; ++k) {
    real.push_back(static_cast<Number>(k));
    imaginary.push_back(static_cast<Number>(-k));
  }
  std::array sides{rows, columns};
  mat_complex_split_t parts{real.data(), imaginary.data()};
  return Mat_VarCreate(name, class_type, data_type, 2, sides.data(), &parts, MAT_F_COMPLEX);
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

TEST_CASE("a MAT-file's longest vectors and matrices are its columns, in every version") {
  for (const mat_ft version : {MAT_FT_MAT4, MAT_FT_MAT5, MAT_FT_MAT73}) {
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

TEST_CASE("a MAT-file of version 7.3 is read where its classes have no zero after them") {
  const Scratch scratch;
  const std::string path =
      save(scratch, {matrix("x", 3, {1, 2, 3}), matrix("words", 3, {97, 98, 99})}, MAT_FT_MAT73);
  const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
  for (const auto& [variable, name] :
       {std::pair<const char*, std::string>{"x", "double"}, {"words", "char"}}) {
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, name.size());
    H5Tset_strpad(type, H5T_STR_NULLPAD);
    H5Adelete_by_name(file, variable, "MATLAB_class", H5P_DEFAULT);
    const hid_t attribute =
        H5Acreate_by_name(file, variable, "MATLAB_class", type, H5Screate(H5S_SCALAR), H5P_DEFAULT,
                          H5P_DEFAULT, H5P_DEFAULT);
    REQUIRE(H5Awrite(attribute, type, name.data()) >= 0);
    H5Aclose(attribute);
  }
  H5Fclose(file);
  const SharedTable table = open_file(path, {}).table(0);
  CHECK(names_of(*table) == "x");
  CHECK(table->columns[0].values == std::vector{1.0, 2.0, 3.0});
  CHECK(table->unread.at("words") == "is text");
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

namespace {

std::string words(const std::vector<std::uint32_t>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), 4 * numbers.size()};
}

std::string element(std::uint32_t type, const std::string& bytes) {
  return words({type, static_cast<std::uint32_t>(bytes.size())}) + bytes +
         std::string(-bytes.size() % 8, 0);
}

std::string packed(const std::string& bytes) {
  std::string out(compressBound(bytes.size()), 0);
  uLongf size = out.size();
  compress(reinterpret_cast<Bytef*>(out.data()), &size,
           reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  return words({15, static_cast<std::uint32_t>(size)}) + out.substr(0, size);
}

// As MATLAB writes a table or a string: a handle, and then an unnamed row of bytes with the
// content.
std::string with_object(const std::string& path, const std::string& class_name) {
  const std::string handle =
      element(6, words({17, 0})) + element(1, "T") + element(1, "MCOS") + element(1, class_name);
  const std::string store = element(6, words({9, 0})) + element(5, words({1, 2000})) +
                            element(1, "") + element(2, std::string(2000, 7));
  return read_bytes(path) + packed(element(14, handle)) + packed(element(14, store));
}

Table read_mat(const std::string& path) { return *open_file(path, {}).table(0); }

}  // namespace

TEST_CASE("MATLAB's store of objects is not data, and a table is named as the cause") {
  const Scratch scratch;
  for (const char* class_name : {"table", "string"}) {
    const Table table = read_mat(scratch.write(
        "o.mat", with_object(save(scratch, {matrix("x", 3, {1, 2, 3}), matrix("y", 3, {4, 5, 6})}),
                             class_name)));
    CHECK(names_of(table) == "x|y");
    CHECK(table.columns[1].values == std::vector{4.0, 5.0, 6.0});
    CHECK_CONTAINS(remarks_of(table), "The variable T is not read");
  }
  CHECK_CONTAINS(error_of([&] {
                   read_mat(scratch.write(
                       "o.mat", with_object(save(scratch, {matrix("rate", 1, {8})}), "table")));
                 }),
                 "T is a MATLAB table, and tables cannot be read");
}

TEST_CASE("a sparse and a 3-D array are each named, and spoil nothing beside them") {
  const Scratch scratch;
  std::vector<double> numbers(8, 1);
  const auto cube = [&] {
    std::array<std::size_t, 3> sides{2, 2, 2};
    return Mat_VarCreate("A", MAT_C_DOUBLE, MAT_T_DOUBLE, 3, sides.data(), numbers.data(), 0);
  };
  std::array<std::size_t, 2> huge{1'000'000'000, 2};
  std::array<mat_uint32_t, 3> starts{0, 1, 1};
  mat_sparse_t content{1, starts.data(), 1, starts.data(), 3, 1, numbers.data()};
  const Table table = read_mat(
      save(scratch, {Mat_VarCreate("S", MAT_C_SPARSE, MAT_T_DOUBLE, 2, huge.data(), &content, 0),
                     cube(), matrix("x", 3, {1, 2, 3})}));
  CHECK(table.columns[0].values == std::vector{1.0, 2.0, 3.0});
  CHECK_CONTAINS(remarks_of(table), "S is not read: it is a sparse matrix");
  CHECK_CONTAINS(error_of([&] { read_mat(save(scratch, {cube()})); }),
                 "A is a 3-D array, 2 × 2 × 2");
}

TEST_CASE("complex variables are read from every version, in any class, beside real ones") {
  const Scratch scratch;
  for (const mat_ft version : {MAT_FT_MAT4, MAT_FT_MAT5, MAT_FT_MAT73}) {
    CAPTURE(version);
    const Table table =
        read_mat(save(scratch,
                      {complex_matrix<double>("A", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, 3),
                       complex_matrix<float>("s", MAT_C_SINGLE, MAT_T_SINGLE, 3, 1),
                       complex_matrix<std::int16_t>("w", MAT_C_INT16, MAT_T_INT16, 1, 3),
                       matrix("x", 3, {1, 2, 3})},
                      version));
    REQUIRE(names_of(table) == "A_1|A_2|s|w|x");
    CHECK(numbers_text(table.columns[1]) == "2-2j 4-4j 6-6j");
    CHECK(numbers_text(table.columns[2]) == "1-1j 2-2j 3-3j");
    CHECK(numbers_text(table.columns[3]) == "1-1j 2-2j 3-3j");
    CHECK(numbers_text(table.columns[4]) == "1 2 3");
  }
}

TEST_CASE("a lone complex vector gives way to signals that share a length, but not to taps") {
  const Scratch scratch;
  const auto with_lengths = [&](std::size_t lone, std::size_t pair) {
    const auto vector = [](const char* name, std::size_t length) {
      return complex_matrix<double>(name, MAT_C_DOUBLE, MAT_T_DOUBLE, length, 1);
    };
    return read_mat(save(scratch, {vector("a", pair), vector("b", pair), vector("v", lone)}));
  };
  CHECK(names_of(with_lengths(100, 40)) == "a|b");
  CHECK_CONTAINS(remarks_of(with_lengths(100, 40)), "v is not read: it is 100 × 1");
  CHECK(names_of(with_lengths(100, 2)) == "v");
  CHECK(numbers_in(with_lengths(100, 2), "f", "a").imaginary == std::vector{-1.0, -2.0});

  const Table taps =
      read_mat(save(scratch, {matrix("h", 3, {1, 2, 3}),
                              complex_matrix<double>("z", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, 1)}));
  CHECK(list_in(taps, "f", {}) == std::vector{1.0, 2.0, 3.0});
}
