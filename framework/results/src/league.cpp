#include <algorithm>
#include <cmath>
#include <results/league.hpp>
#include <results/significance.hpp>

namespace kafbench::results {
namespace {

constexpr std::size_t many_problems = 10;
constexpr std::size_t many_algorithms = 20;

const std::string& category_of(const Experiment& problem) { return problem.datasets[0]->category; }

void sort_into_groups(std::vector<Experiment> problems, League& league) {
  while (!problems.empty()) {
    const std::string name = category_of(problems[0]);
    const auto rest = std::stable_partition(problems.begin(), problems.end(), [&](const auto& one) {
      return category_of(one) == name;
    });
    const std::size_t first = league.problems.size();
    league.problems.insert(league.problems.end(), problems.begin(), rest);
    problems.erase(problems.begin(), rest);
    if (!name.empty() || first > 0 || !problems.empty())
      league.groups.push_back({name.empty() ? "other" : name, first, league.problems.size()});
  }
}

std::optional<double> mean_of(const Curve& values) {
  double sum = 0;
  for (const double value : values) sum += value;
  if (values.empty() || !std::isfinite(sum)) return std::nullopt;
  return sum / static_cast<double>(values.size());
}

void add_means(const std::vector<Experiment>& problems, League::Member& member) {
  Curve levels;
  Curve times;
  Curve counts;
  for (const Experiment& problem : problems) {
    Curve own_levels;
    for (const Dataset* dataset : problem.datasets) {
      const Entry* entry = find_entry(*dataset, member.entry->label);
      const Summary summary = entry != nullptr ? summarize(*entry) : Summary{};
      own_levels.push_back(summary.nmse_db.value_or(std::nan("")));
      // A baseline may cost nothing.
      if (const auto time = summary.ns_per_sample) times.push_back(std::log(std::max(*time, 1.0)));
      if (const auto count = summary.multiplications)
        counts.push_back(std::log(std::max(*count, 1.0)));
    }
    levels.push_back(mean_of(own_levels).value_or(std::nan("")));
  }
  member.nmse_db = mean_of(levels);
  if (const auto mean = mean_of(times)) member.ns_per_sample = std::exp(*mean);
  if (const auto mean = mean_of(counts)) member.multiplications = std::exp(*mean);
}

void add_gaps(const Experiment& problem, std::vector<League::Member>& members) {
  Curve scores;
  double best = HUGE_VAL;
  for (const League::Member& member : members) {
    scores.push_back(ranked_score(problem, *member.entry).value_or(std::nan("")));
    best = std::min(best, scores.back());
  }
  for (std::size_t i = 0; i < members.size(); ++i) {
    const double score = scores[i];
    members[i].gaps_db.push_back(!std::isfinite(score) ? score
                                 : score == best       ? 0
                                                       : 20 * std::log10(score / best));
  }
}

// Of the first `placed` members, on the problems from `first` up to `end`.
std::vector<Place> places_on(const League& league, std::size_t first, std::size_t end) {
  std::vector<Curve> scores(end - first);
  for (std::size_t problem = first; problem < end; ++problem) {
    for (std::size_t i = 0; i < league.placed; ++i)
      scores[problem - first].push_back(league.members[i].gaps_db[problem]);
  }
  const std::vector<double> ranks = mean_ranks(scores);
  std::vector<Place> places;
  for (std::size_t i = 0; i < league.placed; ++i) {
    Curve gaps;
    for (const Curve& row : scores) gaps.push_back(row[i]);
    std::ranges::sort(gaps);
    const auto ahead = std::ranges::count_if(ranks, [&](double rank) { return rank < ranks[i]; });
    places.push_back({static_cast<std::size_t>(ahead) + 1, ranks[i],
                      (gaps[(gaps.size() - 1) / 2] + gaps[gaps.size() / 2]) / 2});
  }
  return places;
}

}  // namespace

bool League::is_on_front(const Member& member) const {
  const auto competes = [](const Member& one) {
    return one.overall && one.ns_per_sample && !one.is_interpreted;
  };
  const auto place = [](const Member& one) { return one.overall.value_or(Place{}).place; };
  return competes(member) && std::ranges::none_of(members, [&](const Member& other) {
           return competes(other) && place(other) < place(member) &&
                  other.ns_per_sample < member.ns_per_sample;
         });
}

std::optional<League> make_league(const Results& results) {
  League league;
  sort_into_groups(experiments(results), league);
  std::vector<League::Member>& members = league.members;
  for (const Entry* entry : first_entries(results))
    members.push_back(
        {.entry = entry, .is_interpreted = results.plugin_of(*entry).is_interpreted()});
  const bool is_large =
      league.problems.size() >= many_problems && members.size() >= many_algorithms;
  if (league.problems.size() < 2 || (league.groups.empty() && !is_large)) return std::nullopt;

  for (League::Member& member : members) add_means(league.problems, member);
  for (const Experiment& problem : league.problems) add_gaps(problem, members);
  league.placed = std::stable_partition(members.begin(), members.end(),
                                        [](const League::Member& member) {
                                          return std::ranges::none_of(member.gaps_db, [](double x) {
                                            return std::isnan(x);
                                          });
                                        }) -
                  members.begin();
  if (league.placed < 2) return std::nullopt;

  const std::vector<Place> overall = places_on(league, 0, league.problems.size());
  for (std::size_t i = 0; i < league.placed; ++i) members[i].overall = overall[i];
  for (const League::Group& group : league.groups) {
    const std::vector<Place> places = places_on(league, group.first, group.end);
    for (std::size_t i = 0; i < league.placed; ++i) members[i].in_groups.push_back(places[i]);
  }
  std::ranges::stable_sort(members, {}, [](const League::Member& member) {
    return member.overall ? member.overall->place : SIZE_MAX;
  });
  return league;
}

}  // namespace kafbench::results
