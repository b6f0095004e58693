#include "support/deployed.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

namespace kafbench::test {

Lines lines_of(const std::string& text) {
  Lines lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

std::string csv_from(const std::string& header, const Lines& rows) {
  return fmt::format("{}\n{}\n", header, fmt::join(rows, "\n"));
}

Deployed::Deployed(const std::string& csv, const std::string& suite) {
  scratch_.write("data.csv", csv);
  save({"run", scratch_.write("suite.toml", suite)});
}

Deployed::Deployed(const std::string& csv, const Lines& options) {
  Lines command{"compare", scratch_.write("data.csv", csv)};
  command.insert(command.end(), options.begin(), options.end());
  save(command);
}

void Deployed::save(Lines command) {
  command.insert(command.end(),
                 {"--no-cache", "--out", scratch_ / "out", "--save-model", scratch_ / "m"});
  const Finished finished = run_kafbench(command);
  if (finished.status != 0) throw std::runtime_error(finished.err);
  said = finished.out;
}

Finished Deployed::stream(const Lines& rows) const {
  return run_kafbench({"stream", "--load", scratch_ / "m"},
                      fmt::format("{}\n", fmt::join(rows, "\n")));
}

std::vector<double> Deployed::answers(const Lines& rows) const {
  std::vector<double> numbers;
  for (const std::string& line : lines_of(stream(rows).out)) numbers.push_back(std::stod(line));
  return numbers;
}

}  // namespace kafbench::test
