#include <cmath>
#include <schedule/schedule.hpp>
#include <utility>

namespace kafbench::schedule {

Timing::Timing(const pipeline::Ordering& ordering, const pipeline::Layout& layout)
    : delay(layout.steps_ahead()) {
  if (ordering.group.empty()) return;
  kind = ordering.clock ? Kind::by_time : Kind::by_turns;
  cadence = ordering.clock ? ordering.cadence : pipeline::Cadence{.is_regular = false};
  has_origins = ordering.clock && layout.horizon > 0;
}

Schedule::Schedule(const Timing& timing, State state)
    : timing_(timing), state_(std::move(state)), by_series_(state_.series.size()) {
  for (const Row& row : std::exchange(state_.rows, {})) {
    if (row.series >= series() || std::isnan(row.time))
      throw std::invalid_argument("a row of its schedule has no series or no time");
    std::deque<Row>& own = by_series_[row.series];
    if (!own.empty() && (own.back().position >= row.position || own.back().time >= row.time))
      throw std::invalid_argument("the rows of its schedule are out of order");
    own.push_back(row);
    queue_.emplace(row.time, row);
    waiting_ += row.is_waiting ? 1 : 0;
  }
}

Schedule::State Schedule::state() const {
  State state = state_;
  for (const auto& [time, row] : queue_) state.rows.push_back(row);
  return state;
}

void Schedule::add_series(std::string name) {
  state_.series.push_back({std::move(name)});
  by_series_.emplace_back();
}

// Where records stand one below the other, the first row of each is not of the last one's turn.
double Schedule::take_turn(std::size_t series) {
  std::optional<double>& own = state_.series[series].turn;
  if (own ? *own >= state_.turn : state_.turn > 0 && state_.rows_in_turn == 1) {
    ++state_.turn;
    state_.rows_in_turn = 0;
  }
  ++state_.rows_in_turn;
  return own.emplace(state_.turn);
}

Schedule::Entry Schedule::enter(Row row) {
  using enum Timing::Kind;
  if (timing_.kind == one_series) row.time = static_cast<double>(row.position);
  if (timing_.kind == by_turns) row.time = take_turn(row.series);
  std::deque<Row>& own = by_series_[row.series];
  for (; !own.empty() && (own.back().position >= row.position || own.back().time >= row.time);
       own.pop_back())
    queue_.erase(find(own.back()));
  if (settled_ != row.time) settled_.reset();

  const bool overtaken = is_overtaken(row);
  // Only a stream can be late by its time. This happens in a run too, which leaves the sample out.
  if (overtaken && timing_.kind == by_turns) row.is_waiting = false;
  if (row.is_waiting || timing_.kind != one_series) {
    own.push_back(row);
    queue_.emplace_hint(queue_.end(), row.time, row);
  }
  waiting_ += row.is_waiting ? 1 : 0;
  return {row, overtaken};
}

Schedule::Queue::const_iterator Schedule::find(const Row& row) const {
  auto found = queue_.lower_bound(row.time);
  while (found->second.series != row.series) ++found;
  return found;
}

// Rule 1. A forecast may start at an empty row, which has no time, so it is taken to be `delay`
// steps back.
bool Schedule::is_past(double then, double now) const {
  const bool has_margin = timing_.cadence.is_regular || timing_.has_origins;
  return then < now && (!has_margin || timing_.cadence.least_distance(then, now) >=
                                           static_cast<double>(timing_.delay) - 0.5);
}

// The least position that a row of this series can have from this time on. Some row of it must be
// earlier. Rows of that very time do not count, or their order would matter.
double Schedule::next_position(std::size_t series, double time) const {
  const Row& last = *std::prev(std::ranges::lower_bound(by_series_[series], time, {}, &Row::time));
  return static_cast<double>(last.position) +
         timing_.cadence.steps_apart(timing_.cadence.least_distance(last.time, time));
}

Schedule::Front Schedule::front_at(double time) const {
  auto first = queue_.begin();
  while (first != queue_.end() && is_past(first->first, time)) {
    bool has_origin = false;
    auto end = first;
    for (; end != queue_.end() && end->first == first->first; ++end) {
      const auto known_at = static_cast<double>(end->second.position + timing_.delay);
      const double next = next_position(end->second.series, time);
      if (known_at > next) return {first, first};  // rule 2
      has_origin = has_origin || known_at == next;
    }
    if (has_origin && timing_.has_origins) return {first, end};  // rule 3
    first = end;
  }
  return {first, first};
}

// The time at which its forecast starts: ∞ at an empty row, and −∞ if that is too long ago to tell.
double Schedule::origin_of(const Row& row) const {
  if (row.position < timing_.delay) return HUGE_VAL;
  const std::size_t position = row.position - timing_.delay;
  const std::deque<Row>& own = by_series_[row.series];
  const auto found = std::ranges::lower_bound(own, position, {}, &Row::position);
  if (found != own.end() && found->position == position) return found->time;
  const std::optional<Row>& closed = state_.series[row.series].closed;
  if (!closed || closed->position < position) return HUGE_VAL;
  return closed->position == position ? closed->time : -HUGE_VAL;
}

bool Schedule::is_overtaken(const Row& row) const {
  if (state_.series[row.series].learned > timing_.passed(row.position)) return true;
  if (timing_.kind != Timing::Kind::by_time || !state_.learned_to) return false;
  const double latest = *state_.learned_to;
  return !is_past(latest, row.time) || (timing_.has_origins && latest > origin_of(row));
}

std::vector<Row> Schedule::waiting_before(Queue::const_iterator end) const {
  std::vector<Row> rows;
  for (auto entry = queue_.begin(); entry != end; ++entry) {
    if (entry->second.is_waiting) rows.push_back(entry->second);
  }
  if (timing_.kind == Timing::Kind::by_time) {
    std::ranges::stable_sort(rows, {}, [&](const Row& row) {
      return std::pair<double, std::string_view>(row.time, state_.series[row.series].name);
    });
  }
  return rows;
}

std::vector<Row> Schedule::due_before(const Row& row) const {
  if (settled_ == row.time || waiting_ == 0) return {};
  return waiting_before(front_at(row.time).known);
}

std::vector<Row> Schedule::take_due_before(const Row& row) {
  if (std::exchange(settled_, row.time) == row.time) return {};
  const auto [closed, known] = front_at(row.time);
  std::vector<Row> due = waiting_before(known);
  for (const Row& one : due) {
    state_.series[one.series].learned = one.position + 1;
    state_.learned_to = std::max(state_.learned_to.value_or(one.time), one.time);
  }
  waiting_ -= due.size();
  for (auto entry = queue_.begin(); entry != known; ++entry) entry->second.is_waiting = false;
  for (; queue_.begin() != closed; queue_.erase(queue_.begin())) {
    const Row& first = queue_.begin()->second;
    state_.series[first.series].closed = first;
    by_series_[first.series].pop_front();
  }
  return due;
}

// In a group, another series may yet have a row of the same time.
std::vector<Row> Schedule::take_due_after(const Row& row) {
  if (timing_.kind != Timing::Kind::one_series) return {};
  return take_due_before({.time = row.time + 1});
}

std::vector<Row> Schedule::start_again() {
  std::vector<Row> due = waiting_before(queue_.end());
  Schedule fresh(timing_);
  for (const Series& one : state_.series) fresh.add_series(one.name);
  *this = std::move(fresh);
  return due;
}

void Schedule::forget(std::size_t series, std::size_t position) {
  std::deque<Row>& own = by_series_[series];
  const auto end = std::ranges::lower_bound(own, position, {}, &Row::position);
  const auto is_dropped = [&](const Row& row) {
    const auto found = find(row);
    if (found->second.is_waiting) return false;
    queue_.erase(found);
    return true;
  };
  own.erase(std::remove_if(own.begin(), end, is_dropped), end);
}

}  // namespace kafbench::schedule
