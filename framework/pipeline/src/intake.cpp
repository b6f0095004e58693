#include <algorithm>
#include <pipeline/intake.hpp>

namespace kafbench::pipeline {

std::vector<WildCell> Intake::take(std::size_t position, std::span<const double> given,
                                   std::span<double> values, const Screen& screen, bool is_open) {
  std::ranges::copy(given, values.begin());
  if (is_open && open.empty()) before_open = gauges;
  if (is_open) {
    open.push_back({position, {values.begin(), values.end()}});
  } else {
    open.clear();
    before_open.clear();
  }
  screen_row(gauges, position, values, screen.screening, screen.targets, screen.is_apart);
  std::vector<WildCell> found;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::abs(values[i] - given[i]) > 0)
      found.push_back({position, screen.lanes[i].column, given[i], screen.lanes[i].is_imaginary});
  }
  wild.insert(wild.end(), found.begin(), found.end());
  return found;
}

void Intake::go_back(std::size_t position, const Screen& screen) {
  if (open.empty() || open.back().position < position) return;
  while (!open.empty() && open.back().position >= position) open.pop_back();
  std::erase_if(wild, [&](const WildCell& cell) { return cell.row >= position; });
  gauges = before_open;
  for (OpenRow row : open)
    screen_row(gauges, row.position, row.values, screen.screening, screen.targets, screen.is_apart);
}

void Intake::forget(std::size_t position) {
  std::erase_if(wild, [&](const WildCell& cell) { return cell.row < position; });
  if (!open.empty() && open.front().position < position) open.clear();
}

bool Intake::is_wild(std::size_t column, std::size_t first, std::size_t last) const {
  return std::ranges::any_of(wild, [&](const WildCell& cell) {
    return cell.column == column && cell.row >= first && cell.row <= last;
  });
}

}  // namespace kafbench::pipeline
