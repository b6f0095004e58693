#include <cmath>
#include <numbers>
#include <pipeline/layout.hpp>
#include <set>

namespace kafbench::pipeline {
namespace {

// Of the inputs up to this kind.
std::vector<std::size_t> target_and_columns(const Layout& layout, Input::Kind last) {
  std::set<std::size_t> others;
  for (const Input& input : layout.inputs) {
    if (input.kind <= last && !layout.is_target(input.column)) others.insert(input.column);
  }
  std::vector<std::size_t> all = layout.target_columns();
  all.insert(all.end(), others.begin(), others.end());
  return all;
}

Cells cells_of(const Layout& layout, const Input& input) {
  const bool is_change = input.kind == Input::Kind::change ||
                         (input.kind == Input::Kind::value && layout.difference == Difference::all);
  const std::size_t nearest = layout.distance(input);
  return {input.column, nearest, nearest + layout.embedding - (is_change ? 0 : 1)};
}

}  // namespace

std::vector<std::size_t> Layout::columns() const {
  std::vector<std::size_t> all;
  for (const Input& input : inputs) all.push_back(input.column);
  return all;
}

std::vector<std::size_t> Layout::measured_columns() const {
  return target_and_columns(*this, Input::Kind::change);
}

std::vector<std::size_t> Layout::screened_columns() const {
  return target_and_columns(*this, Input::Kind::level);
}

std::vector<datasets::Lane> Layout::lanes_of(std::span<const std::size_t> columns) const {
  std::set<std::size_t> complex;
  for (const Input& input : inputs) {
    if (input.is_complex) complex.insert(input.column);
  }
  for (const Target& target : targets) {
    if (target.is_complex) complex.insert(target.column);
  }
  std::vector<datasets::Lane> lanes;
  for (const std::size_t column : columns) {
    lanes.push_back({column});
    if (complex.contains(column)) lanes.push_back({column, true});
  }
  return lanes;
}

std::size_t Layout::target_lanes() const {
  return targets.size() + std::ranges::count(targets, true, &Target::is_complex);
}

std::vector<Slot> Layout::slots() const {
  std::vector<Slot> all;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    for (std::size_t back = 0; back < embedding; ++back) {
      for (std::size_t part = 0; part < parts(inputs[i]); ++part)
        all.push_back({i, back, part > 0});
    }
  }
  return all;
}

std::vector<Output> Layout::outputs() const {
  std::vector<Output> all;
  for (std::size_t k = 0; k < targets.size(); ++k) {
    for (std::size_t part = 0; part < parts(targets[k]); ++part)
      all.push_back({k, {targets[k].column, part > 0}});
  }
  return all;
}

std::size_t Layout::dimension() const {
  std::size_t numbers = 0;
  for (const Input& input : inputs) numbers += parts(input);
  return numbers * embedding;
}

std::vector<std::size_t> Layout::first_slots() const {
  std::vector<std::size_t> firsts{0};
  for (const Input& input : inputs) firsts.push_back(firsts.back() + parts(input) * embedding);
  return firsts;
}

std::vector<std::size_t> Layout::target_columns() const {
  std::vector<std::size_t> all;
  for (const Target& target : targets) all.push_back(target.column);
  return all;
}

bool Layout::has_complex_input() const { return std::ranges::any_of(inputs, &Input::is_complex); }

bool Layout::has_complex_target() const {
  return std::ranges::any_of(targets, &Target::is_complex);
}

bool Layout::is_signal(const Input& input) const {
  return !input.is_calendar() && !input.is_held && !input.counts_from_target &&
         !follows_clock(input);
}

bool Layout::is_delay_line() const {
  if (inputs.empty() || (inputs.size() > 1 && embedding > 1)) return false;
  Input next = inputs[0];
  return std::ranges::all_of(inputs, [&](const Input& input) {
    const bool fits = is_signal(input) && input.is_like(next) && input.weight == next.weight;
    ++next.lag;
    return fits;
  });
}

bool Layout::has_truth() const {
  return std::ranges::any_of(targets,
                             [](const Target& target) { return target.truth.has_value(); });
}

bool Layout::is_target(std::size_t column) const {
  return std::ranges::count(targets, column, &Target::column) > 0;
}

bool Layout::is_truth(std::size_t column) const {
  return std::ranges::any_of(targets, [&](const Target& target) { return target.truth == column; });
}

bool Layout::has_targets(const datasets::Table& table, std::size_t row) const {
  return std::ranges::none_of(targets, [&](const Target& target) {
    return std::isnan(table.columns[target.column].values[row]);
  });
}

bool Layout::target_is_input() const {
  return std::ranges::any_of(inputs, [&](const Input& input) { return is_target(input.column); });
}

std::vector<std::ptrdiff_t> Layout::leads() const {
  std::vector<std::ptrdiff_t> all;
  for (auto lead = static_cast<std::ptrdiff_t>(first_lead); lead > 0 && lead < horizon; ++lead)
    all.push_back(lead);
  all.push_back(horizon);
  return all;
}

Layout Layout::at_lead(std::ptrdiff_t lead) const {
  Layout one = *this;
  one.horizon = lead;
  one.first_lead = 0;
  return one;
}

bool Layout::reads_ahead_of_targets() const {
  return given > 0 || std::ranges::any_of(inputs, [&](const Input& input) {
           const std::ptrdiff_t nearest =
               distance(input) - (input.counts_from_target || first_lead == 0
                                      ? 0
                                      : horizon - static_cast<std::ptrdiff_t>(first_lead));
           return !input.is_calendar() && (delay > 0 || input.counts_from_target) &&
                  nearest + 1 < static_cast<std::ptrdiff_t>(steps_ahead());
         });
}

std::size_t Layout::reach(const Input& input) const {
  if (input.is_calendar()) return 0;
  return std::max<std::ptrdiff_t>(
      distance(input) - horizon + (input.kind == Input::Kind::change ? 1 : 0), 0);
}

std::size_t Layout::reach() const {
  std::size_t most = 0;
  for (const Input& input : inputs) most = std::max(most, reach(input));
  const bool has_base = difference == Difference::target || (is_differenced() && delay > 0);
  const std::ptrdiff_t for_target =
      has_base ? std::max<std::ptrdiff_t>(static_cast<std::ptrdiff_t>(steps_ahead()) - horizon, 0)
               : 0;
  return std::max<std::size_t>(most + embedding - 1, for_target);
}

std::size_t Layout::span() const {
  return reach() + static_cast<std::size_t>(std::abs(horizon)) +
         (difference == Difference::all ? 1 : 0);
}

std::vector<Cells> Layout::needs(bool inputs_may_be_missing) const {
  std::vector<Cells> all;
  for (const Target& target : targets) {
    if (is_differenced()) all.push_back({target.column, steps_ahead(), steps_ahead()});
  }
  if (inputs_may_be_missing) return all;
  for (const Input& input : inputs) {
    if (!follows_clock(input) && !input.is_held) all.push_back(cells_of(*this, input));
  }
  return all;
}

std::vector<Cells> Layout::cells() const {
  std::vector<Cells> all = needs(true);
  for (const Target& target : targets) all.push_back({target.column});
  for (const Input& input : inputs) {
    Cells& own = all.emplace_back(cells_of(*this, input));
    const std::size_t leeway = local_lags && follows_clock(input) ? local_lags->most_rows() : 0;
    own = {own.column, own.nearest - leeway, own.furthest + leeway};
  }
  return all;
}

}  // namespace kafbench::pipeline
