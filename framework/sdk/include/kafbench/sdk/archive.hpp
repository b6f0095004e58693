#pragma once

#include <complex>
#include <concepts>
#include <cstdint>
#include <kafbench/sdk/vectors.hpp>
#include <string>
#include <string_view>

namespace kafbench {

/// Saves or loads what an algorithm has learned. One function lists the fields for both:
///
///   void state(Archive& archive) { archive(dictionary_, count_); }
///
/// A load starts from a new object with the same settings, so parameters need no saving. A field is
/// a real or complex number, a vector of fields, a span of numbers whose length the settings fix,
/// or anything with a state() of its own. A real number takes eight bytes, little-endian on every
/// machine.
class Archive {
 public:
  /// For saving. `version` is the plugin's Description::state_version. What does not fit in
  /// `capacity` bytes is only counted.
  explicit Archive(std::size_t version, std::size_t capacity = SIZE_MAX);
  /// For loading. Throws if the bytes are from a version newer than `newest`.
  Archive(std::string_view bytes, std::size_t newest);

  [[nodiscard]] bool loading() const { return loading_; }
  /// The state_version of the plugin that saved, by which a later one can read older fields.
  [[nodiscard]] std::size_t version() const { return version_; }

  /// The length of what has been saved.
  [[nodiscard]] std::size_t size() const { return size_; }

  template <class... Fields>
  void operator()(Fields&&... fields) {
    (field(fields), ...);
  }

  /// Saves or loads a number of items. A load throws if too few bytes are left for them.
  void count(std::size_t& items);

  /// Returns what was saved. After a load, it throws if any bytes were not read.
  std::string finish() &&;

 private:
  void word(std::uint64_t& bits);
  void field(double& number);
  void field(std::span<double> numbers);
  void field(std::complex<double>& number);
  void field(std::span<std::complex<double>> numbers);

  template <std::integral T>
  void field(T& number) {
    auto bits = static_cast<std::uint64_t>(number);
    word(bits);
    number = static_cast<T>(bits);
  }

  template <class T>
  void field(std::vector<T>& items) {
    std::size_t size = items.size();
    count(size);
    items.resize(size);
    for (T& item : items) field(item);
  }

  template <class T>
  auto field(T& part) -> decltype(part.state(*this)) {
    part.state(*this);
  }

  bool loading_;
  std::size_t version_ = 0;
  std::size_t capacity_ = 0;
  std::size_t size_ = 0;
  std::string saved_;
  std::string_view unread_;
};

}  // namespace kafbench
