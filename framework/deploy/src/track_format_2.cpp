// The pipeline of saved-model format 2. That was cereal's portable binary archive of the members
// that the classes then had, so their order here must never change.
#include <bit>
#include <cmath>
#include <utility>

#include "track_file.hpp"

namespace kafbench::deploy {
namespace {

// Numbers are little-endian, and a list starts with its length. Only what is there is allocated.
class OldBytes {
 public:
  explicit OldBytes(std::string_view bytes) : rest_(bytes) {}

  std::uint64_t whole(std::size_t size = 8) {
    std::uint64_t number = 0;
    std::size_t shift = 0;
    for (const unsigned char byte : take(size))
      number |= std::uint64_t{byte} << std::exchange(shift, shift + 8);
    return number;
  }
  double real() { return std::bit_cast<double>(whole()); }
  bool flag() { return whole(1) != 0; }
  char mark() { return take(1)[0]; }
  std::string text() { return std::string(take(whole())); }
  bool has_value() { return !flag(); }

  template <class Kind>
  Kind kind(Kind last) {
    const std::uint64_t number = whole(4);
    if (number > static_cast<std::uint64_t>(last)) damaged();
    return static_cast<Kind>(number);
  }

  auto list(const auto& read_item) {
    std::vector<decltype(read_item())> items;
    for (std::uint64_t count = whole(); count > 0; --count) items.push_back(read_item());
    return items;
  }
  std::vector<double> reals();
  std::vector<std::size_t> wholes();
  std::vector<std::string> texts();

  [[noreturn]] static void damaged() { throw std::invalid_argument("it is damaged"); }

 private:
  std::string_view take(std::size_t count) {
    if (count > rest_.size()) damaged();
    return std::exchange(rest_, rest_.substr(count)).substr(0, count);
  }

  std::string_view rest_;
};

std::vector<double> OldBytes::reals() {
  return list([this] { return real(); });
}
std::vector<std::size_t> OldBytes::wholes() {
  return list([this]() -> std::size_t { return whole(); });
}
std::vector<std::string> OldBytes::texts() {
  return list([this] { return text(); });
}

// The items of a braced list are evaluated in their order.

datasets::RecordFormat old_format(OldBytes& in) {
  return {{in.mark(), in.whole(), in.flag()},
          in.texts(),
          in.list([&] {
            return datasets::Spelling{in.kind(datasets::Content::prose),
                                      in.mark(),
                                      in.kind(datasets::DateOrder::time_of_day),
                                      in.flag(),
                                      in.flag(),
                                      in.texts()};
          }),
          in.texts()};
}

pipeline::Ordering old_ordering(OldBytes& in) {
  using pipeline::Clock;
  std::optional<Clock> clock;
  if (in.has_value())
    clock = {in.wholes(), in.kind(Clock::Start::year), in.real(), in.kind(Clock::Hours::packed),
             in.reals()};
  return {clock,
          in.wholes(),
          {in.real(), in.flag(), in.flag(), static_cast<unsigned>(in.whole(4)), in.whole()},
          in.flag()};
}

pipeline::Pipeline::State old_pipeline(OldBytes& in, bool is_grouped) {
  using namespace pipeline;
  Pipeline::State state{
      {in.list([&] {
         return Input{in.whole(), in.whole(), in.kind(Input::Kind::weekend), in.real(), in.real()};
       }),
       {Target{in.whole()}},
       in.whole(),
       static_cast<std::ptrdiff_t>(in.whole()),
       in.kind(Difference::target),
       in.flag(),
       in.flag() ? Center::mean : Center::none,
       is_grouped ? Rescaling::once_learned : Rescaling::at_once}};
  in.flag();                       // it kept learning
  if (in.has_value()) in.whole();  // the truth
  state.layout.series = in.whole();
  state.standardizers = in.list([&] {
    Standardizer::State one{in.real(), in.real(), in.real()};
    if (one.reach == HUGE_VAL) one.reach.reset();
    const auto steps = in.list([&] { return std::array{in.real(), in.real(), in.real()}; });
    if (!steps.empty()) one.distance = steps.back()[2];
    return one;
  });
  in.wholes();  // the inputs that it watched
  state.centers = {in.real()};
  return state;
}

std::vector<pipeline::Feed::State::Series> old_series(OldBytes& in) {
  const auto places = in.list([&] { return std::pair{in.reals(), in.whole()}; });
  auto series = in.list([&] {
    return pipeline::Feed::State::Series{{}, in.whole(), in.list([&] { return in.reals(); })};
  });
  for (const auto& [key, place] : places) {
    if (place >= series.size()) OldBytes::damaged();
    series[place].key = key;
  }
  return series;
}

// The recent rows of all series, the latest last. Those with a target are marked as waiting.
std::vector<schedule::Row> recent_rows(const pipeline::Feed::State& feed) {
  std::vector<schedule::Row> rows;
  for (std::size_t series = 0; series < feed.series.size(); ++series) {
    const std::size_t forgotten = feed.series[series].forgotten;
    const std::vector<std::vector<double>>& recent = feed.series[series].recent;
    const std::vector<double>& times = recent.back();
    for (std::size_t i = 0; i < times.size(); ++i) {
      if (std::isnan(times[i])) continue;
      // Without a time, the series are taken to have ended together.
      const double time =
          feed.ordering.has_steps() ? times[i] : -static_cast<double>(times.size() - i);
      rows.push_back({series, forgotten + i, time,
                      !std::isnan(recent[feed.pipeline.layout.targets[0].column][i])});
    }
  }
  std::ranges::stable_sort(rows, {}, &schedule::Row::time);
  return rows;
}

// The old file did not say which row a waiting sample was of. They are given the latest rows that
// have a target, so none is learned too soon.
void give_rows(std::vector<Waiting> samples, std::vector<schedule::Row>& rows,
               Track::State& state) {
  for (std::size_t i = rows.size(); i-- > 0;) {
    schedule::Row& row = rows[i];
    if (!row.is_waiting) continue;
    std::size_t& settled = state.series[row.series].settled;
    settled = std::max(settled, row.position + 1);
    if (state.feed.ordering.has_steps() && !state.latest) state.latest = row.time;
    row.is_waiting = !samples.empty();
    if (samples.empty()) continue;
    Waiting& sample = state.waiting.emplace_back(std::move(samples.back()));
    sample.series = row.series;
    sample.position = row.position;
    samples.pop_back();
  }
}

}  // namespace

Track::State read_track_of_format_2(std::string_view bytes,
                                    const std::vector<std::size_t>& next_rows) {
  OldBytes in(bytes);
  if (in.whole(1) != 1 || in.whole(4) != 1) OldBytes::damaged();  // its byte order and version
  Track::State state{{old_format(in), old_ordering(in)}};
  const bool is_grouped = !state.feed.ordering.group.empty();
  state.feed.pipeline = old_pipeline(in, is_grouped);
  in.whole();  // the delay, in samples
  state.feed.rules.first_position = in.whole();
  if (is_grouped) state.feed.rules.first_position = state.feed.pipeline.layout.reach();
  in.whole();  // the samples that were known
  state.feed.rules.inputs_may_be_missing = in.flag();
  state.feed.series = old_series(in);
  in.whole();  // the samples so far
  auto samples = in.list([&] { return Waiting{.input = in.reals(), .targets = {in.real()}}; });

  const pipeline::Feed feed(state.feed);
  schedule::Schedule schedule(schedule::Timing(feed.ordering(), feed.layout()));
  while (schedule.series() < feed.series()) schedule.add_series(feed.name_of(schedule.series()));
  state.series.resize(feed.series());
  std::vector<schedule::Row> rows = recent_rows(state.feed);
  give_rows(std::move(samples), rows, state);
  for (const schedule::Row& row : rows) {
    schedule.enter(row);
    const std::vector<double> targets = feed.targets_at(row.series, row.position);
    if (row.series < next_rows.size() && row.position >= next_rows[row.series] && !targets.empty())
      state.series[row.series].unpassed.push_back({row.position, targets[0]});
  }
  state.schedule = schedule.state();
  return state;
}

}  // namespace kafbench::deploy
