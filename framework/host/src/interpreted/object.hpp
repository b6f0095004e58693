#pragma once

#include <host/plugin.hpp>

#include "interpreter.hpp"

namespace kafbench::host {

struct Recipe {
  std::string arguments;  ///< as the driver reads them
  Form form;              ///< with one target
  std::uint64_t seed;
  Offers offers;
  bool is_rehearsal = false;
};

/// A model that is an object in this interpreter, which must have opened its class.
std::unique_ptr<Model> create_object(std::shared_ptr<Interpreter> interpreter,
                                     const Recipe& recipe);

}  // namespace kafbench::host
