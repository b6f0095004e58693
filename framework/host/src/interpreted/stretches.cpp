#include "stretches.hpp"

namespace kafbench::host {

Stretches cut_into_stretches(const Lesson& lesson, bool marks_each_step) {
  Stretches cut;
  std::vector<Stretch>& all = cut.all;
  std::size_t taught = 0;
  bool may_grow = false;
  const auto add_step = [&](bool predicts, bool learns) {
    if (!may_grow || all.back().predicts != predicts || all.back().learns != learns)
      all.push_back({0, predicts, learns, learns && marks_each_step});
    ++all.back().steps;
    taught += learns ? 1 : 0;
    may_grow = !all.back().is_marked && !(learns && taught == 1);
  };
  while (taught < lesson.known_before(0)) add_step(false, true);
  for (std::size_t done = 1; done <= lesson.asked_count(); ++done) {
    const std::size_t known = lesson.known_before(done);
    add_step(true, taught < known);
    while (taught < known) add_step(false, true);
    if (cut.marks.size() < lesson.marks.size() && lesson.marks[cut.marks.size()] == done) {
      cut.marks.push_back(all.size() - 1);
      all.back().is_marked = true;
      may_grow = false;
    }
  }
  return cut;
}

}  // namespace kafbench::host
