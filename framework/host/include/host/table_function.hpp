#pragma once

#include <cstdint>
#include <host/source.hpp>
#include <memory>

namespace kafbench::host {

class Interpreter;

/// A user's Python or MATLAB function that returns named columns, in an interpreter of its own.
class TableFunction {
 public:
  struct Answer {
    std::vector<std::string> names;
    std::vector<std::vector<double>> columns;    ///< of equal length
    std::vector<std::vector<double>> imaginary;  ///< beside each; empty for a real one
    std::vector<std::string> faults;             ///< for each: why it is not numbers, or nothing
    std::vector<std::string> taken;              ///< the arguments that the function has a name for
  };

  /// Loads its file. Throws LoadError.
  explicit TableFunction(Source source);

  /// `arguments` is a table. The seed is for `rng` and the global generators. Throws LoadError.
  Answer call(const Literal& arguments, std::uint64_t seed);

  /// The user's files that it runs. Throws LoadError.
  std::vector<std::filesystem::path> own_files();

 private:
  Source source_;
  std::shared_ptr<Interpreter> interpreter_;
};

}  // namespace kafbench::host
