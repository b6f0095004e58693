// How describe, list and the reference say which data a plugin takes without the host's wrapper.
#pragma once

#include <host/plugin.hpp>

namespace kafbench::cli {

/// Such as "complex values". Empty if it takes neither those nor several outputs itself.
inline std::string describe_native_data(const host::Plugin& plugin) {
  const bool shares = plugin.form_of_one({1, 2}).outputs == 2;
  if (!plugin.takes_complex()) return shares ? "several outputs" : "";
  if (plugin.form_of_one({2, 4, true}).outputs == 4) {
    return shares ? "complex values and several outputs" : "complex values, with several outputs";
  }
  return shares ? "complex values, or several real outputs" : "complex values";
}

/// A sentence, with a space before it. Empty for a parameter that suits any data.
inline std::string describe_domain(const host::Parameter& parameter) {
  if (!parameter.suits(false)) return " Only for complex data.";
  return parameter.suits(true) ? "" : " Only for real data.";
}

}  // namespace kafbench::cli
