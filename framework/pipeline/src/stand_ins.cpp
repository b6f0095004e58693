#include <algorithm>
#include <cmath>
#include <pipeline/stand_ins.hpp>

namespace kafbench::pipeline {

const StandIns::Guess* StandIns::find(std::size_t position) const {
  const auto found = std::ranges::lower_bound(guesses_, position, {}, &Guess::position);
  return found != guesses_.end() && found->position == position ? &*found : nullptr;
}

void StandIns::keep(Guess guess) {
  outdate(guess.position);
  const auto place = std::ranges::lower_bound(guesses_, guess.position, {}, &Guess::position);
  if (place != guesses_.end() && place->position == guess.position) {
    *place = std::move(guess);
  } else {
    guesses_.insert(place, std::move(guess));
  }
}

void StandIns::drop_guesses(std::size_t position) {
  outdate(position);
  while (!guesses_.empty() && guesses_.back().position >= position) guesses_.pop_back();
}

void StandIns::forget(std::size_t position) {
  while (!guesses_.empty() && guesses_.front().position < position) guesses_.pop_front();
  filled_to_ = 0;
}

// The rows of a gap are spread evenly over it. Returns false for a gap between two recordings.
bool StandIns::fill_time(const Source& source, std::size_t row) {
  const std::vector<double>& times = source.recent.columns[source.time_column].values;
  std::size_t next = row;
  while (next + 1 < times.size() && std::isnan(times[next])) ++next;
  const bool is_gap = next > row && row > 0;
  const bool is_restart =
      is_gap &&
      source.cadence.is_restart(table_.columns[source.time_column].values[row - 1], times[next]);
  for (std::size_t column = source.time_column; column < table_.columns.size(); ++column) {
    std::vector<double>& filled = table_.columns[column].values;
    const std::vector<double>& own = source.recent.columns[column].values;
    filled[row] = own[row];
    if (is_gap && !is_restart)
      filled[row] =
          filled[row - 1] + (own[next] - filled[row - 1]) / static_cast<double>(next + 1 - row);
  }
  return !is_restart;
}

void StandIns::fill_row(const Source& source, std::size_t row) {
  const bool goes_on = fill_time(source, row) && row > 0;
  for (const datasets::Lane lane : source.lanes) {
    const double value = source.recent[lane][row];
    table_[lane][row] = std::isnan(value) && goes_on ? table_[lane][row - 1] : value;
    if (const auto& ages = source.recent.columns[lane.column].ages; !ages.empty())
      table_.columns[lane.column].ages[row] = ages[row];
  }
  const Guess* guess = find(source.forgotten + row);
  for (std::size_t k = 0; guess != nullptr && k < source.outputs.size(); ++k) {
    const datasets::Lane lane = source.outputs[k].lane;
    if (std::isnan(source.recent.at(lane, row))) table_[lane][row] = guess->values[k];
  }
}

void StandIns::fill(const Source& source, std::size_t position) {
  table_.columns.resize(source.recent.columns.size());
  for (std::size_t column = 0; column < table_.columns.size(); ++column) {
    const datasets::Column& own = source.recent.columns[column];
    table_.columns[column].values.resize(own.values.size());
    table_.columns[column].imaginary.resize(own.imaginary.size());
    table_.columns[column].ages.resize(own.ages.size());
  }
  for (filled_to_ = std::max(filled_to_, source.forgotten); filled_to_ <= position; ++filled_to_)
    fill_row(source, filled_to_ - source.forgotten);
}

}  // namespace kafbench::pipeline
