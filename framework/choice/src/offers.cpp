#include "offers.hpp"

#include <cmath>
#include <map>

#include "seasons.hpp"

namespace kafbench::choice {
namespace {

using Kind = Input::Kind;
using Origin = Offer::Origin;

// In all, which bounds the time that selection takes.
constexpr std::size_t most_input_lags = 300;

// Lag k is taken to be 1 / k as likely as lag 1.
double penalty_for(std::size_t rank) { return 2 * std::log(static_cast<double>(rank)); }

// Rows without a time, beside other columns, are more often cases than a series.
double doubt_of_order(const Material& material) {
  return material.timeline.time_column || material.given.empty() || material.keeps_given ? 0 : 4;
}

void offer_target_lags(const Material& material, const Layout& layout, std::size_t target,
                       std::vector<Offer>& offers) {
  const std::size_t steps = layout.steps_ahead();
  const std::size_t nearest = layout.horizon > 0 ? 0 : 1;
  std::map<std::size_t, std::size_t> ranks;  // by the rows before the target
  // Several targets share the lags that one may have.
  const std::size_t longest =
      std::min(material.longest_lag,
               std::max<std::size_t>(longest_searched_lag / layout.targets.size(), 24));
  for (std::size_t k = 1; k <= std::max<std::size_t>(longest, 1); ++k) ranks[steps + k - 1] = k;
  for (const std::size_t period : calendar_periods(material.timeline, material.longest_lag)) {
    const std::size_t season = (steps + period - 1) / period * period;
    // The mean of two seasons has half the noise of one.
    for (const std::size_t distance :
         {season - 1, season, season + 1, season + steps, season + period}) {
      const std::size_t rank = distance == season ? 2 : 5;
      if (distance >= steps &&
          distance <= steps + std::min(3 * material.longest_lag / 2, material.room))
        ranks[distance] = ranks.contains(distance) ? std::min(ranks[distance], rank) : rank;
    }
  }
  for (const auto& [distance, rank] : ranks) {
    const std::size_t lag = distance - steps + nearest;
    const double penalty = penalty_for(rank * layout.targets.size()) + doubt_of_order(material);
    const bool is_short = distance < steps + 3;
    if (layout.is_differenced())
      offers.push_back(
          {{target, lag, Kind::change}, Origin::target_lag, penalty, rank <= 12, is_short});
    // Changes do not say where the series stands, nor how far it went over several rows.
    if (!layout.is_differenced() || distance == steps || steps > 1)
      offers.push_back({{target, lag},
                        Origin::target_lag,
                        penalty,
                        rank <= 12,
                        is_short && (!layout.is_differenced() || distance == steps)});
  }
}

void offer_input_lags(const Material& material, const Layout& layout, std::vector<Offer>& offers) {
  std::vector<Input> plain = material.given;
  std::erase_if(plain, [](const Input& input) { return !input.is_plain(); });
  if (plain.empty() || plain.size() > most_input_lags / 3) return;
  const std::size_t longest =
      std::min({most_input_lags / plain.size(), material.longest_lag,
                material.keeps_given ? longest_searched_lag : std::size_t{32}});
  for (const Input& input : plain) {
    for (std::size_t lag = 1; lag <= longest; ++lag) {
      const double penalty = penalty_for(lag * plain.size()) + doubt_of_order(material);
      offers.push_back({{input.column, lag},
                        Origin::input_lag,
                        penalty,
                        lag <= 3,
                        material.keeps_given && lag * plain.size() <= 3});
      if (layout.is_differenced() && lag <= 3)
        offers.push_back({{input.column, lag - 1, Kind::change}, Origin::input_lag, penalty - 1});
    }
  }
}

// A cycle needs several rows, and the opening must have gone round it.
void offer_calendar(const Material& material, std::vector<Offer>& offers) {
  const Timeline& timeline = material.timeline;
  const std::size_t column = timeline.calendar().value_or(0);
  const double length =
      timeline.times()[material.opening.back()] - timeline.times()[material.opening.front()];
  const double step = timeline.ordering.has_repeats ? 0 : timeline.ordering.cadence.seconds();
  for (const Cycle& cycle : cycles) {
    if (length < 0.99 * cycle.seconds ||
        (timeline.ordering.cadence.in_months && cycle.name != "year"))
      continue;
    for (std::size_t parts = 1; parts <= 4; ++parts) {
      const double period = cycle.seconds / static_cast<double>(parts);
      if (period < 2.2 * step) break;
      for (const Kind kind : {Kind::sine, Kind::cosine})
        offers.push_back(
            {{column, 0, kind, period}, Origin::calendar, penalty_for(parts), false, parts == 1});
    }
    if (cycle.name == "week" && step < 2 * datasets::seconds_in_a_day)
      offers.push_back({{column, 0, Kind::weekend}, Origin::calendar, 0, false, true});
  }
}

}  // namespace

std::vector<Offer> make_offers(const Material& material, const Layout& layout) {
  std::vector<Offer> offers;
  for (const Input& input : material.given)
    offers.push_back({input, Origin::given, 0, input.kind == Kind::value, true});
  for (const Target& target : layout.targets) {
    if (material.lags_target) offer_target_lags(material, layout, target.column, offers);
  }
  if (material.lags_given) offer_input_lags(material, layout, offers);
  if (material.adds_calendar && !material.opening.empty()) offer_calendar(material, offers);

  std::vector<Offer> distinct;
  for (Offer& offer : offers) {
    if (offer.origin != Origin::given &&
        std::ranges::any_of(material.given,
                            [&](const Input& input) { return input.is_like(offer.input); }))
      continue;
    offer.input = material.words.named(offer.input);
    distinct.push_back(std::move(offer));
  }
  return distinct;
}

}  // namespace kafbench::choice
