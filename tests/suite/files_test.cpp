// Files side by side, and a part of their rows.
#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

namespace {

using Columns = std::map<std::string, std::vector<double>>;

// One channel of 16-bit samples.
std::string wave_file(int rate, const std::vector<int>& samples) {
  const auto bytes = [](std::size_t value, int count) {
    std::string text;
    for (int i = 0; i < count; ++i) text += static_cast<char>(value >> 8 * i);
    return text;
  };
  std::string data;
  for (const int sample : samples) data += bytes(sample, 2);
  return "RIFF" + bytes(36 + data.size(), 4) + "WAVEfmt " + bytes(16, 4) + bytes(1, 2) +
         bytes(1, 2) + bytes(rate, 4) + bytes(2 * static_cast<std::size_t>(rate), 4) + bytes(2, 2) +
         bytes(16, 2) + "data" + bytes(data.size(), 4) + data;
}

Files recorded_files() {
  return {{"far.wav", wave_file(8000, {16384, -8192, 0, 4096})},
          {"mic.wav", wave_file(8000, {8192, 0, -16384, 8192})},
          {"fast.wav", wave_file(16000, {1, 2, 3, 4})},
          {"iq.csv", "I,Q\n1,5\n2,6\n3,7\n4,8\n"},
          {"long.csv", "v\n9\n8\n7\n6\n5\n"},
          {"data.csv", counting_csv(8)},
          {"stray.csv", "x,y\nwarming up,1\n2,20\n3,30\n4,40\n"}};
}

std::string suite_of_files(const std::string& keys) {
  return "algorithm.plugin = 'mean'\n[dataset]\n" + keys;
}

Columns columns_of(const std::string& keys, std::size_t run = 0) {
  const kafbench::suite::Suite suite = load_among(recorded_files(), suite_of_files(keys));
  const kafbench::datasets::SharedTable table = suite.draw(suite.datasets.at(0), run);
  Columns columns;
  for (const auto& column : table->columns) columns[column.name] = column.values;
  return columns;
}

std::string fault_in_files(const std::string& keys) {
  return error_of([&] { columns_of(keys); });
}

}  // namespace

TEST_CASE("side by side, a file's only column takes its key, and several are KEY_NAME") {
  CHECK(columns_of("file = { far = 'far.wav', mic = 'mic.wav', in = 'iq.csv' }\ntarget = 'mic'") ==
        Columns{{"far", {0.5, -0.25, 0, 0.125}},
                {"mic", {0.25, 0, -0.5, 0.25}},
                {"in_I", {1, 2, 3, 4}},
                {"in_Q", {5, 6, 7, 8}}});
}

TEST_CASE("columns side by side are numbered as their files are written") {
  const auto suite = load_among(
      recorded_files(), suite_of_files("file = { z = 'far.wav', a = 'mic.wav' }\ntarget = 2"));
  CHECK(suite.datasets[0].column_names == std::vector<std::string>{"z", "a"});
}

TEST_CASE("a list of such tables has a run for each") {
  const std::string keys =
      "file = [{ u = 'far.wav', d = 'mic.wav' }, { d = 'far.wav', u = 'mic.wav' }]\ntarget = 'd'";
  CHECK(columns_of(keys, 0).at("d") == std::vector{0.25, 0.0, -0.5, 0.25});
  CHECK(columns_of(keys, 1).at("d") == std::vector{0.5, -0.25, 0.0, 0.125});
}

TEST_CASE("files that do not go side by side are refused with the line and the cause") {
  for (const auto& [files, cause] : std::map<std::string, std::string>{
           {"a = 'far.wav', b = 'long.csv'", "long.csv has 5, but files side by side need"},
           {"a = 'far.wav', b = 'fast.wav'", "fast.wav at 16000 Hz"},
           {"a = 'iq.csv', a_Q = 'far.wav'", "both give a column \"a_Q\""},
           {"a = 'far.wav', b = 'none.wav'", "none.wav"},
           {"a = 'far.wav', b = 3", "file.b must be the name of one file"},
           {"'' = 'far.wav'", "each file needs a key"},
           {"", "file is empty"}}) {
    const std::string fault = fault_in_files("file = { " + files + " }\ntarget = 1");
    CHECK_CONTAINS(fault, "suite.toml:3: ");
    CHECK_CONTAINS(fault, cause);
  }
}

TEST_CASE("rows keeps both of its ends, of each file, and samples then takes the first of those") {
  const std::string data = "file = 'data.csv'\ntarget = 'y'\nrows = [2, 5]\n";
  CHECK(columns_of(data).at("x") == std::vector<double>{3, 4, 5, 6});
  CHECK(columns_of(data + "samples = 3").at("x") == std::vector<double>{3, 4, 5});
  CHECK(columns_of(data + "equations = ['t = n + x[n-1]']").at("t") ==
        std::vector<double>{0, 4, 6, 8});
  CHECK(columns_of("file = { a = 'far.wav', b = 'long.csv' }\ntarget = 'b'\nrows = [1, 3]") ==
        Columns{{"a", {-0.25, 0, 0.125}}, {"b", {8, 7, 6}}});
}

TEST_CASE("text outside the rows spoils no column") {
  const std::string data = "file = 'stray.csv'\nheader = true\ninputs = ['x']\ntarget = 'y'\n";
  CHECK_CONTAINS(fault_in_files(data), "warming up");
  CHECK(columns_of(data + "rows = [1, 3]").at("x") == std::vector<double>{2, 3, 4});
}

TEST_CASE("predictions and changes count the rows of the whole file") {
  const Ran ran = run_suite(
      "algorithm.plugin = 'persistence'\n"
      "dataset = { file = 'data.csv', target = 'y', embedding = 2, rows = [10, 17], changes = [14] "
      "}",
      counting_csv(30));
  const Kept& trial = ran.trials.at("persistence")[0];
  CHECK(trial.rows == std::vector<std::size_t>{12, 13, 14, 15, 16, 17});
  CHECK(trial.targets == std::vector<double>{130, 140, 150, 160, 170, 180});
  CHECK(ran.results.datasets[0].changes == std::vector<std::size_t>{2});
}

TEST_CASE("rows are those of the file, before they are put in the order of time") {
  const Ran ran = run_suite(
      "algorithm.plugin = 'mean'\n"
      "dataset = { file = 'data.csv', time = 't', inputs = ['x'], target = 'y', rows = [1, 4] }",
      "t,x,y\n6,1,60\n5,3,50\n4,1,40\n3,2,30\n2,1,20\n1,5,10\n");
  CHECK(ran.trials.at("mean")[0].targets == std::vector<double>{20, 30, 40, 50});
  CHECK(ran.trials.at("mean")[0].rows == std::vector<std::size_t>{4, 3, 2, 1});
}

TEST_CASE("rows that a file does not have are refused with the line and the cause") {
  for (const auto& [rows, cause] : std::map<std::string, std::string>{
           {"[0, 8]", "has 8 rows, which count from 0, so its last is 7 and not 8"},
           {"[5, 2]", "rows ends at 2, before its first row, 5"},
           {"[-1, 2]", "-1"},
           {"[0.5, 2]", "0.5"},
           {"5", "needs its first row and its last"},
           {"[1, 2, 3]", "needs its first row and its last"}}) {
    const std::string fault = fault_in_files("file = 'data.csv'\ntarget = 'y'\nrows = " + rows);
    CHECK_CONTAINS(fault, "suite.toml:5: ");
    CHECK_CONTAINS(fault, cause);
  }
  CHECK_CONTAINS(fault_in_files("file = 'data.csv'\nrows = [0, 3]\nsamples = 5"),
                 "samples is more than the 4 rows");
  CHECK_CONTAINS(fault_in_files("generator = 'lorenz'\nrows = [0, 3]"), "rows is for a file");
}
