#include <cmath>
#include <schedule/course.hpp>

namespace kafbench::schedule {

Course::Course(const pipeline::Samples& samples, const pipeline::Samples& scored,
               const Split& split, const host::Model& model)
    : samples_(samples),
      scored_(scored),
      split_(split),
      reads_lines_(model.reads_lines() && samples.pipeline().is_on_line()),
      timing_({}, samples.layout()) {
  if (!model.follows_rows()) return;
  passed_.resize(samples.layout().series);
  is_taught_.resize(samples.table()->rows());
  const std::size_t taught =
      split.learned == split.samples ? split.samples : before(split.learned).learned;
  for (std::size_t n = 0; n < taught; ++n)
    is_taught_[samples.target_row(n)] = !samples.is_withheld(n);
}

Course::Point Course::before(std::size_t sample) const {
  const std::size_t now = is_free(sample) ? start_of_free_run(sample) : sample;
  return {sample, pipeline::known_before(samples_.arrivals(), std::min(now, split_.learned))};
}

Course::Point Course::after_learning(std::size_t count) const {
  const pipeline::Arrivals& arrivals = samples_.arrivals();
  if (!arrivals) return {count, count};
  return {static_cast<std::size_t>(std::ranges::lower_bound(*arrivals, count) - arrivals->begin()),
          count};
}

// How far towards `end` the next lesson can go on a delay line. It is 0 if that is not worth it, as
// among many gaps.
std::size_t Course::end_of_line(const pipeline::Samples& source, std::size_t end) const {
  constexpr std::size_t fewest = 16;
  constexpr std::size_t most = 2048;
  const auto [first, first_taught] = point_;
  const std::size_t wanted = std::min(end - first, most);
  const std::size_t count = reads_lines_ ? source.count_on_line(first, wanted) : 0;
  if (count == 0 || count < std::min(wanted, fewest)) return 0;
  const std::size_t taught = before(first + count).learned - first_taught;
  return samples_.count_on_line(first_taught, taught) == taught ? first + count : 0;
}

// Those that the next lesson is read from. In a free run it may have to end sooner.
const pipeline::Samples& Course::source_for(std::size_t first, std::size_t& end) {
  if (!is_free(first) || first == end) return first >= split_.first_scored ? scored_ : samples_;
  const std::size_t start = start_of_free_run(first);
  if (first == start) {
    // A draw of a search runs free among the training samples, straight on from the last.
    const std::size_t given = first >= samples_.known() ? samples_.layout().given : 0;
    free_run_.emplace(scored_, first, given, feedback_limits(samples_, point_.learned));
  }
  pipeline::FreeRun& run = free_run_.value();
  end = run.prepare(first, std::min(end, start + split_.free_run));
  return run.samples();
}

std::size_t Course::feed_back(const Part& part, std::span<const double> predictions) {
  return free_run_ && is_free(part.first) ? free_run_->feed_back(part.first, predictions) : 0;
}

Course::Part Course::next(const Point& until) {
  const std::size_t dimension = samples_.dimension();
  const std::size_t outputs = samples_.outputs();
  const auto [first, first_taught] = point_;
  std::size_t end = until.predicted;
  for (const std::size_t edge : {split_.learned, split_.first_scored}) {
    if (first < edge) end = std::min(end, edge);
  }
  const pipeline::Samples& source = source_for(first, end);
  const std::size_t line_end = end_of_line(source, end);
  const bool is_on_line = line_end > 0;
  end = is_on_line ? line_end
                   : std::min(end, first + std::clamp<std::size_t>(8192 / dimension, 32, 1024));
  point_ = std::min(before(end), until);
  const std::size_t count = end - first;
  const std::size_t taught = point_.learned - first_taught;

  // Mostly the samples that are learned are the same ones, but for a few that were waiting. A line
  // is short, so there those are simply read again.
  const bool is_one_block =
      &source == &samples_ && taught > 0 &&
      (is_on_line ? first == first_taught && taught == count : first - first_taught <= count);
  const std::size_t waiting = is_one_block ? first - first_taught : 0;
  const auto read = is_on_line ? &pipeline::Samples::read_line : &pipeline::Samples::read;
  (source.*read)(first - waiting, waiting + count, block_);
  if (!is_one_block) (samples_.*read)(first_taught, taught, taught_);
  const pipeline::Block& learned = is_one_block ? block_ : taught_;

  known_.clear();
  for (std::size_t n = first; (samples_.arrivals() || is_free(first)) && taught > 0 && n < end; ++n)
    known_.push_back(static_cast<std::uint32_t>(before(n).learned - first_taught));
  if (!passed_.empty()) tell_rows(source, first, count);
  Part part{{.asked = std::span(block_.inputs).subspan(waiting * dimension),
             .taught = learned.inputs,
             .targets = std::span(learned.targets).first(taught * outputs),
             .known = known_,
             .places = places_,
             .passings = passings_,
             .is_frozen = first >= split_.learned,
             .outputs = outputs,
             .is_on_line = is_on_line},
            first,
            std::span(block_.factors).subspan(waiting * outputs),
            std::span(block_.offsets).subspan(waiting * outputs),
            std::span(block_.observed).subspan(waiting * outputs),
            std::span(block_.truths).subspan(waiting * outputs)};
  if (samples_.withholds_any()) withhold(first_taught, count, part.lesson);
  return part;
}

// Takes the samples that are never learned out of a lesson, which teaches those from `first` on and
// makes so many predictions.
void Course::withhold(std::size_t first, std::size_t count, host::Lesson& lesson) {
  const std::size_t taught = lesson.taught_count();
  std::vector<std::uint32_t> kept_before{0};
  for (std::size_t n = 0; n < taught; ++n)
    kept_before.push_back(kept_before.back() + (samples_.is_withheld(first + n) ? 0 : 1));
  if (kept_before.back() == taught) return;

  const std::size_t dimension = samples_.dimension();
  const std::size_t outputs = samples_.outputs();
  kept_.inputs.clear();
  kept_.targets.clear();
  for (std::size_t n = 0; n < taught; ++n) {
    if (samples_.is_withheld(first + n)) continue;
    const std::span input = lesson.taught.subspan(n * dimension, dimension);
    kept_.inputs.insert(kept_.inputs.end(), input.begin(), input.end());
    const std::span targets = lesson.targets.subspan(n * outputs, outputs);
    kept_.targets.insert(kept_.targets.end(), targets.begin(), targets.end());
  }
  for (std::size_t n = known_.size(); n < count; ++n)
    known_.push_back(static_cast<std::uint32_t>(std::min(n, taught)));
  for (std::uint32_t& known : known_) known = kept_before[known];
  if (kept_.targets.empty()) known_.clear();
  lesson.taught = kept_.inputs;
  lesson.targets = kept_.targets;
  lesson.known = known_;
}

void Course::tell_rows(const pipeline::Samples& samples, std::size_t first, std::size_t count) {
  places_.clear();
  passings_.clear();
  const std::size_t all = passed_.size();
  for (std::size_t n = 0; n < count; ++n) {
    const std::size_t row = samples.target_row(first + n);
    const std::size_t series = all == 1 ? 0 : row % all;
    const std::size_t position = all == 1 ? row : row / all;
    pass_rows(samples, places_.emplace_back(host::Place{series, timing_.passed(position)}), n);
    // Where the scored samples have other columns, the first of them has its lags from those too.
    if (first + n + 1 == split_.first_scored && &samples != &scored_) continue;
    if (is_free(first + n)) continue;  // its prediction has yet to stand in
    pass_rows(samples, {series, timing_.passed(position + 1)}, n + 1);
  }
}

void Course::pass_rows(const pipeline::Samples& samples, const host::Place& until,
                       std::size_t before) {
  const pipeline::Pipeline& pipeline = samples.pipeline();
  for (std::size_t& next = passed_[until.series]; next < until.passed; ++next) {
    const std::size_t row = next * passed_.size() + until.series;
    const std::size_t earlier = passings_.size();
    bool is_whole = true;
    for (std::size_t k = 0; k < samples.outputs(); ++k) {
      const double target =
          is_taught_[row]
              ? pipeline.target(*samples.prepared().table, row - samples.layout().target_row(0), k)
                    .learned
              : samples.target_in_row(row, k);
      is_whole = is_whole && !std::isnan(target);
      passings_.push_back({before, until.series, next, target, is_taught_[row]});
    }
    if (!is_whole) passings_.resize(earlier);
  }
}

}  // namespace kafbench::schedule
