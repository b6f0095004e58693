#include "offers.hpp"

#include <cmath>
#include <map>

#include "delays.hpp"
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

// The lags of a target that are worth trying, each with its rank: 1 for the likeliest.
class TargetLags {
 public:
  TargetLags(const Material& material, const Layout& layout)
      : material_(material),
        horizon_(layout.horizon),
        steps_(horizon_ + nearest_lag(material, layout)) {
    // Several targets share the lags that one may have.
    const std::size_t longest =
        std::min(material.longest_lag,
                 std::max<std::size_t>(longest_searched_lag / layout.targets.size(), 24));
    for (std::size_t k = 1; k <= std::max<std::size_t>(longest, 1); ++k)
      add(steps_ + k - 1, k, false);
    const bool is_range = material.first_lead > 0;
    const std::size_t least = is_range ? std::max(material.last_lead, layout.delay) : steps_;
    for (const std::size_t period : calendar_periods(material.timeline, material.longest_lag)) {
      const std::size_t season = (least + period - 1) / period * period;
      // The mean of two seasons has half the noise of one.
      for (const std::size_t distance : {season - 1, season, season + 1, season + period}) {
        if (distance >= least) add_season(distance, distance == season ? 2 : 5, is_range);
      }
      add_season(season + steps_, 5, false);
    }
  }

  /// By whether it counts from the target, and then by the lag.
  std::map<std::pair<bool, std::size_t>, std::size_t> ranks;

 private:
  void add_season(std::size_t distance, std::size_t rank, bool counts_from_target) {
    if (distance <= steps_ + std::min(3 * material_.longest_lag / 2, material_.room))
      add(distance, rank, counts_from_target);
  }

  void add(std::size_t distance, std::size_t rank, bool counts_from_target) {
    std::size_t& own =
        ranks
            .try_emplace({counts_from_target, distance - (counts_from_target ? 0 : horizon_)}, rank)
            .first->second;
    own = std::min(own, rank);
  }

  const Material& material_;
  std::size_t horizon_;
  std::size_t steps_;  // from the target to the nearest
};

void offer_target_lags(const Material& material, const Layout& layout, std::size_t target,
                       std::vector<Offer>& offers) {
  const std::size_t nearest = nearest_lag(material, layout);
  if (material.holds_target) {
    offers.push_back({{.column = target, .is_held = true}, Origin::target_lag, 0, true, true});
    offers.push_back({{.column = target, .kind = Kind::age, .is_held = true},
                      Origin::target_lag,
                      penalty_for(2),
                      false,
                      true});
  }
  for (const auto& [place, rank] : TargetLags(material, layout).ranks) {
    const auto [counts_from_target, lag] = place;
    const double penalty = penalty_for(rank * layout.targets.size()) + doubt_of_order(material) +
                           (material.holds_target ? 2 : 0);
    const bool is_short = !counts_from_target && lag < nearest + 3 && !material.holds_target;
    const bool is_nearest = !counts_from_target && lag == nearest;
    Input input{.column = target,
                .lag = lag,
                .kind = Kind::change,
                .counts_from_target = counts_from_target};
    if (layout.is_differenced())
      offers.push_back({input, Origin::target_lag, penalty, rank <= 12, is_short});
    input.kind = Kind::value;
    // Changes do not say where the series stands, nor how far it went over several rows.
    if (!layout.is_differenced() || is_nearest || layout.steps_ahead() > 1)
      offers.push_back({input, Origin::target_lag, penalty, rank <= 12,
                        is_short && (!layout.is_differenced() || is_nearest)});
  }
}

// An echo, or a conveyor belt, acts after a long time and not before. The lags just after that are
// its tail.
void offer_lone_delay(const Material& material, const Layout& layout, const Input& input,
                      std::size_t searched, std::size_t inputs, std::vector<Offer>& offers) {
  constexpr std::size_t most_lags_in_all = 30'000;
  const std::optional<std::size_t> delay =
      find_lone_delay(*material.timeline.table, layout, input, material.opening,
                      std::min(material.longest_lag, most_lags_in_all / inputs));
  if (!delay) return;
  for (std::size_t lag = std::max(*delay, searched + 5) - 4;
       lag <= std::min(*delay + 16, material.room); ++lag) {
    Input lagged = input;
    lagged.lag = lag;
    offers.push_back({lagged, Origin::input_lag, penalty_for(lag * inputs), lag == *delay});
  }
}

void offer_input_lags(const Material& material, const Layout& layout, std::vector<Offer>& offers) {
  std::vector<Input> plain = material.given;
  std::erase_if(plain,
                [](const Input& input) { return input.kind != Kind::value || input.lag > 0; });
  if (plain.empty() || plain.size() > most_input_lags / 3) return;
  const std::size_t longest =
      std::min({most_input_lags / plain.size(), material.longest_lag,
                material.keeps_given ? longest_searched_lag : std::size_t{32}});
  for (const Input& input : plain) {
    // What the last known target owed to its own inputs says nothing of the next.
    const std::size_t beside_target =
        layout.delay > 1 && material.lags_target
            ? nearest_lag(material, layout) + (input.counts_from_target ? layout.horizon : 0)
            : 0;
    if (beside_target > 0) {
      Input lagged = input;
      lagged.lag = beside_target;
      offers.push_back({lagged, Origin::beside_target, penalty_for(plain.size()), false,
                        layout.is_differenced()});
    }
    for (std::size_t lag = 1; lag <= longest; ++lag) {
      const double penalty = penalty_for(lag * plain.size()) + doubt_of_order(material);
      Input lagged = input;
      lagged.lag = lag;
      offers.push_back({lagged, Origin::input_lag, penalty, lag <= 3,
                        material.keeps_given && lag * plain.size() <= 3});
      if (layout.is_differenced() && lag <= 3 && !input.is_held)
        offers.push_back({{input.column, lag - 1, Kind::change}, Origin::input_lag, penalty - 1});
    }
    if (input.is_held) {
      offers.push_back({{.column = input.column, .kind = Kind::age, .is_held = true},
                        Origin::input_lag,
                        penalty_for(2 * plain.size())});
    } else if (!layout.is_target(input.column)) {
      offer_lone_delay(material, layout, input, longest, plain.size(), offers);
    }
  }
}

// Bills and wages fall on a month's first and last days, and sometimes on one other.
void offer_month(std::size_t column, std::vector<Offer>& offers) {
  for (int day = -3; day <= 28; ++day)
    offers.push_back({{column, 0, Kind::month_day, static_cast<double>(day)},
                      Origin::calendar,
                      penalty_for(std::abs(day) <= 1 ? 3 : 30),
                      day == 0});
}

// A cycle needs several rows, and the opening must have gone round it.
void offer_calendar(const Material& material, std::vector<Offer>& offers) {
  const Timeline& timeline = material.timeline;
  const std::size_t column = timeline.calendar().value_or(0);
  const double length =
      timeline.times()[material.opening.back()] - timeline.times()[material.opening.front()];
  const double step = timeline.ordering.has_repeats ? 0 : timeline.ordering.cadence.seconds();
  if (length > 90 * datasets::seconds_in_a_day && step < 2 * datasets::seconds_in_a_day)
    offer_month(column, offers);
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
    offer.input = material.words.named(offer.input);
    if (offer.origin != Origin::given &&
        std::ranges::any_of(material.given,
                            [&](const Input& input) { return input.is_like(offer.input); }))
      continue;
    // Under a delay, one lag may be offered for two reasons.
    if (offer.origin == Origin::input_lag && layout.delay > 1 &&
        std::ranges::any_of(distinct,
                            [&](const Offer& other) { return other.input.is_like(offer.input); }))
      continue;
    distinct.push_back(std::move(offer));
  }
  return distinct;
}

}  // namespace kafbench::choice
