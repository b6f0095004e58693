#include <fmt/format.h>

#include <deploy/forecaster.hpp>

#include "lead.hpp"

namespace kafbench::deploy {

namespace {

std::tuple<bool, bool, bool> fitness(const Reply& reply) {
  return {reply.is_answered(), reply.horizons <= 1, !reply.has_stand_ins};
}

}  // namespace

Forecaster::Forecaster(LiveModel& model) {
  leads_.push_back(std::make_unique<Lead>(model));
  for (const auto& longer : model.deployment().longer_leads)
    leads_.push_back(std::make_unique<Lead>(*longer));
}

Forecaster::~Forecaster() = default;

std::unique_ptr<Forecaster> Forecaster::frozen() const {
  std::unique_ptr<Forecaster> other(new Forecaster);
  for (const auto& lead : leads_) other->leads_.push_back(lead->frozen());
  return other;
}

const Reply& Forecaster::take(std::span<const double> row) {
  ++counts_.rows;
  const Reply* chosen = &leads_[0]->take(row);
  for (const auto& lead : std::span(leads_).subspan(1)) {
    const Reply& own = lead->take(row);
    // Beyond them all, the longest needs the fewest stand-ins.
    if (fitness(own) > fitness(*chosen) || (fitness(own) == fitness(*chosen) && own.horizons > 1))
      chosen = &own;
  }
  const Reply& reply = *chosen;
  counts_.unanswered += reply.is_answered() ? 0 : 1;
  counts_.with_stand_ins += reply.rests_on_stand_ins() ? 1 : 0;
  counts_.limited += reply.is_limited ? 1 : 0;
  return reply;
}

void Forecaster::pass_over() {
  ++counts_.rows;
  const std::vector<double> blank = feed().blank_row();
  for (const auto& lead : leads_) lead->take(blank);
}

void Forecaster::orient(datasets::RecordParser& parser) const { leads_[0]->orient(parser); }

const pipeline::Feed& Forecaster::feed() const { return leads_[0]->feed(); }

void Forecaster::set_format(const datasets::RecordFormat& format) {
  for (const auto& lead : leads_) lead->feed().set_format(format);
}

// Every lead has the same to say.
std::vector<std::string> Forecaster::take_remarks() {
  for (const auto& lead : std::span(leads_).subspan(1)) lead->take_remarks();
  return leads_[0]->take_remarks();
}

std::vector<std::string> Forecaster::unanswered() const {
  std::vector<std::string> sentences = leads_[0]->mishaps(counts_.unanswered);
  if (counts_.with_stand_ins > 0)
    sentences.push_back(fmt::format(
        "{} of {} rows lacked a lag, for which the model's own prediction or an input's last value "
        "stood in; they were answered, but not learned",
        counts_.with_stand_ins, counts_.rows));
  if (counts_.limited > 0)
    sentences.push_back(
        fmt::format("{} of {} answers lay so far outside the targets' range that they were held "
                    "back as stand-ins; the free run is not stable by itself",
                    counts_.limited, counts_.rows));
  return sentences;
}

void Forecaster::forget_counts() {
  counts_ = {};
  for (const auto& lead : leads_) lead->forget_counts();
}

}  // namespace kafbench::deploy
