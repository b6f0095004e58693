#include "understudy.hpp"

#include <utility>

namespace kafbench::deploy {

Understudy::Copy& Understudy::fresh_copy() {
  Copy& copy = copy_.emplace(Copy{model_.copy()});
  const pipeline::Pipeline& scaling = track_.feed.pipeline();
  if (scaling.is_watching()) copy.scaling = scaling;
  return copy;
}

// Each of these is null if the model itself has nothing to learn first.

Understudy::Copy* Understudy::learner_for(const schedule::Row& row, Agenda& agenda) {
  if (copy_ && copy_->time == row.time) return &*copy_;
  std::vector<std::pair<std::size_t, std::size_t>> due;
  for (const schedule::Row& one : track_.schedule.due_before(row))
    due.emplace_back(one.series, one.position);
  if (copy_) copy_->time.reset();
  if (due.empty()) return nullptr;
  const bool can_go_on =
      copy_ && std::ranges::mismatch(copy_->taught, due).in1 == copy_->taught.end();
  Copy& copy = can_go_on ? *copy_ : fresh_copy();
  for (const auto& place : std::span(due).subspan(copy.taught.size())) {
    const Waiting& sample = track_.waiting.at(place);
    agenda.teach(sample);
    if (copy.scaling) copy.scaling->see(0, sample.watched);
  }
  copy.taught = std::move(due);
  copy.time = row.time;
  return &copy;
}

Understudy::Copy* Understudy::baseline_for(const host::Place& place, Agenda& agenda) {
  const Track::Series& series = track_.series[place.series];
  const bool has_news = !series.unpassed.empty() && series.unpassed[0].position < place.passed;
  if (!has_news && place.passed == track_.schedule.timing().passed(series.settled)) return nullptr;
  Copy& copy = copy_ && copy_->passed[place.series] <= place.passed ? *copy_ : fresh_copy();
  const std::size_t first = std::exchange(copy.passed[place.series], place.passed);
  for (const Unpassed& row : series.unpassed) {
    if (row.position >= first && row.position < place.passed) agenda.pass(place.series, row);
  }
  return &copy;
}

void Understudy::catch_up(const schedule::Row& row) {
  if (!copy_ || copy_->taught.empty() || copy_->taught[0] != std::pair(row.series, row.position))
    return dismiss();
  copy_->taught.erase(copy_->taught.begin());
}

void Understudy::settle() {
  if (!copy_ || copy_->taught.empty() || copy_->scaling) return dismiss();
  copy_->time.reset();
}

void Understudy::ask(Copy* copy, const host::Place& place, Agenda& agenda,
                     std::span<double> answers) try {
  agenda.ask(sample_.input, place);
  agenda.run(copy != nullptr ? copy->model : model_, answers);
  sample_.restore(answers);
} catch (const Broken&) {
  dismiss();
  throw;
}

void Understudy::forecast(const schedule::Row& row, bool has_stand_ins, std::span<double> answers) {
  const host::Place place{row.series, track_.schedule.timing().passed(row.position)};
  Agenda agenda;
  Copy* copy = model_.deployment().model->follows_rows() ? baseline_for(place, agenda)
                                                         : learner_for(row, agenda);
  const pipeline::Pipeline& scaling =
      copy != nullptr && copy->scaling ? *copy->scaling : track_.feed.pipeline();
  has_stand_ins ? track_.feed.sample_with_stand_ins(row.series, row.position, scaling, sample_)
                : track_.feed.sample(row.series, scaling, sample_);
  ask(copy, place, agenda, answers);
}

void Understudy::guess(std::size_t series, std::size_t position, std::span<double> answers) {
  const host::Place place{series, track_.schedule.timing().passed(position)};
  Agenda agenda;
  Copy* copy = model_.deployment().model->follows_rows() ? baseline_for(place, agenda) : nullptr;
  track_.feed.sample_with_stand_ins(series, position, track_.feed.pipeline(), sample_);
  ask(copy, place, agenda, answers);
}

}  // namespace kafbench::deploy
