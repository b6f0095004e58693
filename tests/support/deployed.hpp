#pragma once

#include "support/files.hpp"

namespace kafbench::test {

using Lines = std::vector<std::string>;

Lines lines_of(const std::string& text);
std::string csv_from(const std::string& header, const Lines& rows);

/// The winner on a file, saved by the command line. Each stream starts from it anew.
class Deployed {
 public:
  /// By `run`, on a suite that reads data.csv.
  Deployed(const std::string& csv, const std::string& suite);
  /// By `compare`, with these options.
  Deployed(const std::string& csv, const Lines& options);

  [[nodiscard]] Finished stream(const Lines& rows) const;
  [[nodiscard]] std::vector<double> answers(const Lines& rows) const;

  std::string said;  ///< by the command that saved it

 private:
  void save(Lines command);

  Scratch scratch_;
};

}  // namespace kafbench::test
