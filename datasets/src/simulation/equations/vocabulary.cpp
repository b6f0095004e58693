#include "vocabulary.hpp"

#include <algorithm>
#include <array>

#include "laws.hpp"

namespace kafbench::datasets {
namespace {

std::span<const Function> part_functions() {
  static constexpr auto all = std::to_array<Function>(
      {{"complex", 2}, {"real", 1}, {"imag", 1}, {"conj", 1}, {"angle", 1}});
  return all;
}

}  // namespace

const Function* find_function(std::string_view name) {
  for (const std::span<const Function> listed : {functions(), part_functions()}) {
    const auto found = std::ranges::find(listed, name, &Function::name);
    if (found != listed.end()) return &*found;
  }
  return nullptr;
}

bool is_complex_word(std::string_view name) {
  return std::ranges::count(part_functions(), name, &Function::name) > 0 ||
         std::ranges::any_of(laws(), [&](const Law& law) {
           return law.name == name && law.draw_complex != nullptr;
         });
}

std::vector<std::string> callable_names() {
  std::vector<std::string> callable{"noise", "once", "sum"};
  for (const Law& law : laws()) callable.emplace_back(law.name);
  for (const Function& function : functions()) callable.emplace_back(function.name);
  for (const Function& function : part_functions()) callable.emplace_back(function.name);
  return callable;
}

}  // namespace kafbench::datasets
