// Writes the first half of a suite for a file that comes without one.
#pragma once

#include <choice/choice.hpp>
#include <datasets/source.hpp>

namespace kafbench::suite {

/// What a command has asked for, beside the choices. Only the first is needed.
struct Request {
  std::string file;  ///< as the suite should name it
  std::string test_file;
  datasets::ReadOptions reading;
  std::string subject;
  std::string measure;
  std::optional<double> interval;
};

/// The title, dataset and protocol, as TOML. Its description says what was chosen, and why.
std::string draft_comparison(const Request& request, const choice::Choice& choice);

/// The key `inputs`, for an algorithm that has its own.
std::string draft_inputs(const choice::Choice& choice, const std::vector<pipeline::Input>& inputs);

}  // namespace kafbench::suite
