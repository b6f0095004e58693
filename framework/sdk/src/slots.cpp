#include <kafbench/sdk/slots.hpp>
#include <stdexcept>

namespace kafbench {

std::size_t Slots::add() {
  if (free_.empty()) free_.push_back(size());
  taken_.push_back(free_.back());
  free_.pop_back();
  return taken_.back();
}

void Slots::remove(std::size_t atom) {
  free_.push_back(taken_[atom]);
  erase_at(taken_, atom);
}

void Slots::state(Archive& archive) {
  archive(taken_, free_);
  for (const auto* slots : {&taken_, &free_}) {
    for (const std::size_t slot : *slots) {
      if (slot >= extent()) throw std::runtime_error("its state has a slot that does not exist");
    }
  }
}

}  // namespace kafbench
