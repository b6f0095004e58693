#include <deploy/track.hpp>

namespace kafbench::deploy {
namespace {

bool has_whole_rows(const std::vector<Unpassed>& unpassed, std::size_t outputs) {
  for (std::size_t i = 0; i < unpassed.size(); ++i) {
    if (unpassed[i].position != unpassed[i - i % outputs].position) return false;
  }
  return unpassed.size() % outputs == 0;
}

}  // namespace

Track::Track(pipeline::Feed new_feed)
    : feed(std::move(new_feed)), schedule(schedule::Timing(feed.ordering(), feed.layout())) {}

Track::Track(const State& state)
    : feed(state.feed),
      schedule(schedule::Timing(feed.ordering(), feed.layout()), state.schedule),
      series(state.series),
      latest(state.latest),
      held_row(state.held_row),
      is_frozen(state.is_frozen) {
  const std::size_t outputs = feed.pipeline().outputs().size();
  // The rows of an older model had no zone.
  const std::size_t least_row = feed.blank_row().size() - (feed.layout().is_plain() ? 1 : 0);
  bool fits = schedule.series() == feed.series() && series.size() == feed.series() &&
              (held_row.empty() || held_row.size() >= least_row);
  for (const Waiting& sample : state.waiting) {
    waiting[{sample.series, sample.position}] = sample;
    fits = fits && sample.input.size() == feed.layout().dimension() &&
           sample.targets.size() == outputs &&
           sample.watched.size() <= feed.pipeline().watched_inputs();
  }
  for (const schedule::Row& row : state.schedule.rows)
    fits = fits && row.is_waiting == waiting.contains({row.series, row.position});
  for (std::size_t i = 0; fits && i < series.size(); ++i) {
    const pipeline::Feed::State::Series& own = state.feed.series[i];
    fits = has_whole_rows(series[i].unpassed, outputs) &&
           std::ranges::all_of(series[i].asked.state().rows,
                               [&](const AskedRows::Row& row) {
                                 return row.values.size() >= least_row &&
                                        row.time == feed.time_of(row.values);
                               }) &&
           std::ranges::all_of(series[i].unpassed, [&](const Unpassed& row) {
             return row.position < own.forgotten + own.recent.back().size();
           });
  }
  if (!fits) throw std::invalid_argument("its parts do not fit together");
}

Track::State Track::state() const {
  State state{feed.state(), schedule.state(), series, {}, latest, held_row, is_frozen};
  for (const auto& [place, sample] : waiting) state.waiting.push_back(sample);
  return state;
}

}  // namespace kafbench::deploy
