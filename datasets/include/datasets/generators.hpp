// Synthetic datasets. Each run of a suite draws its own table from its own seed.
#pragma once

#include <datasets/source.hpp>
#include <map>

namespace kafbench::datasets {

struct GeneratorParameter {
  std::string name;
  double default_value;
  double minimum;
  double maximum;
  bool is_integer = false;
};

/// A value for every parameter of a generator, each within its range.
using GeneratorSettings = std::map<std::string, double>;

struct Generator {
  std::string name;
  std::string description;
  std::vector<GeneratorParameter> parameters;
  Defaults defaults;
  Table (*generate)(const GeneratorSettings& settings, std::uint64_t seed);
  /// The first rows after each change in the system. May be null.
  std::vector<std::size_t> (*changes)(const GeneratorSettings& settings) = nullptr;
};

const std::vector<Generator>& generators();

/// Parameters that `settings` leaves out take their defaults.
Source open_generator(const Generator& generator, GeneratorSettings settings);

}  // namespace kafbench::datasets
