#include <hwy/targets.h>

#include <algorithm>
#include <kafbench/sdk/instruction_set.hpp>

#include "kernels.hpp"

namespace kafbench {
namespace {

// Highway's names, apart from the two that few readers would recognise.
const char* name_of(const Kernels& version) {
  switch (version.target) {
    case HWY_SCALAR:
    case HWY_EMU128:
      return "portable";
    case HWY_AVX3:
      return "AVX-512";
    default:
      return hwy::TargetName(version.target);
  }
}

const std::vector<Kernels>& runnable_kernels() {
  static const std::vector<Kernels> runnable = [] {
    std::vector<Kernels> all = compiled_kernels();
    const std::int64_t supported = hwy::SupportedTargets() | HWY_SCALAR | HWY_EMU128;
    std::erase_if(all, [&](const Kernels& version) { return (version.target & supported) == 0; });
    std::ranges::sort(all, {}, &Kernels::target);
    return all;
  }();
  return runnable;
}

const Kernels*& kernels_in_use() {
  static const Kernels* in_use = runnable_kernels().data();
  return in_use;
}

}  // namespace

const Kernels& kernels() { return *kernels_in_use(); }

const char* available_instruction_set(std::size_t index) {
  return index < runnable_kernels().size() ? name_of(runnable_kernels()[index]) : nullptr;
}

void pin_instruction_set(std::size_t index) {
  if (index < runnable_kernels().size()) kernels_in_use() = &runnable_kernels()[index];
}

const char* current_instruction_set() { return name_of(kernels()); }

}  // namespace kafbench
