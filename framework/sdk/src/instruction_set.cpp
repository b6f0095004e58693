#include <hwy/targets.h>

#include <algorithm>
#include <kafbench/sdk/instruction_set.hpp>

#include "routines.hpp"

namespace kafbench {
namespace {

// Highway's names, apart from the two that few readers would recognise.
const char* name_of(const Routines& version) {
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

const std::vector<Routines>& runnable_routines() {
  static const std::vector<Routines> runnable = [] {
    std::vector<Routines> all = compiled_routines();
    const std::int64_t supported = hwy::SupportedTargets() | HWY_SCALAR | HWY_EMU128;
    std::erase_if(all, [&](const Routines& version) { return (version.target & supported) == 0; });
    std::ranges::sort(all, {}, &Routines::target);
    return all;
  }();
  return runnable;
}

const Routines*& routines_in_use() {
  static const Routines* in_use = runnable_routines().data();
  return in_use;
}

}  // namespace

const Routines& routines() { return *routines_in_use(); }

const char* available_instruction_set(std::size_t index) {
  return index < runnable_routines().size() ? name_of(runnable_routines()[index]) : nullptr;
}

void pin_instruction_set(std::size_t index) {
  if (index < runnable_routines().size()) routines_in_use() = &runnable_routines()[index];
}

const char* current_instruction_set() { return name_of(routines()); }

}  // namespace kafbench
