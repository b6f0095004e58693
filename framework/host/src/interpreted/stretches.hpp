// A lesson as a driver takes it: stretches of equal steps, each of which is one plain loop there.
#pragma once

#include <host/lesson.hpp>
#include <vector>

namespace kafbench::host {

struct Stretch {
  std::size_t steps;
  bool predicts;
  bool learns;             ///< after any prediction of that step
  bool is_marked = false;  ///< the dictionary's size is wanted at its end
};

struct Stretches {
  std::vector<Stretch> all;
  std::vector<std::size_t> marks;  ///< the stretch that ends at each of the lesson's marks
};

/// The first step that learns ends a stretch, since a driver takes more care until then. With
/// `marks_each_step`, so does every step that learns.
Stretches cut_into_stretches(const Lesson& lesson, bool marks_each_step);

}  // namespace kafbench::host
