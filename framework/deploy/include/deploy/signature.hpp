#pragma once

#include <host/plugin.hpp>

namespace kafbench::deploy {

/// What a sample holds, as its user counts it: a complex value is one value. Among the doubles that
/// are passed it takes two, the real part first.
struct Signature {
  /// Bounds the models that a mistyped option, or a damaged file, can ask for.
  static constexpr std::size_t most_outputs = 16384;

  std::size_t dimension = 0;
  std::size_t outputs = 1;
  bool has_complex_inputs = false;
  bool has_complex_targets = false;

  [[nodiscard]] std::size_t input_parts() const { return has_complex_inputs ? 2 : 1; }
  [[nodiscard]] std::size_t target_parts() const { return has_complex_targets ? 2 : 1; }
  [[nodiscard]] bool is_complex() const { return has_complex_inputs || has_complex_targets; }
  /// Whether it has real inputs, and one real target.
  [[nodiscard]] bool is_plain() const { return outputs == 1 && !is_complex(); }

  /// What this plugin is given. One that takes complex values gets them on both sides, or neither.
  [[nodiscard]] Signature as_given_to(const host::Plugin& plugin) const {
    return is_complex() && plugin.takes_complex() ? Signature{dimension, outputs, true, true}
                                                  : *this;
  }
  /// In numbers. `is_whole` says that a model takes each pair of them as one value.
  [[nodiscard]] host::Form form(bool is_whole) const {
    return {dimension * input_parts(), outputs * target_parts(), is_whole};
  }

  bool operator==(const Signature&) const = default;
};

}  // namespace kafbench::deploy
