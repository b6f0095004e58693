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

std::optional<double> finite_mean(const Curve& values) {
  double sum = 0;
  for (const double value : values) sum += value;
  if (values.empty() || !std::isfinite(sum)) return std::nullopt;
  return sum / static_cast<double>(values.size());
}

// Each problem counts once, however many points its sweep has. One without the figure is left out.
Curve problem_means(const std::vector<std::vector<Summary>>& problems,
                    std::optional<double> Summary::*figure, double (*transform)(double)) {
  Curve means;
  for (const std::vector<Summary>& points : problems) {
    Curve values;
    for (const Summary& point : points)
      values.push_back(transform((point.*figure).value_or(std::nan(""))));
    if (const auto mean = finite_mean(values)) means.push_back(*mean);
  }
  return means;
}

void add_means(const std::vector<Experiment>& problems, League::Member& member) {
  std::vector<std::vector<Summary>> finished;
  for (std::size_t i = 0; i < problems.size(); ++i) {
    if (!std::isfinite(member.scores[i])) continue;
    finished.emplace_back();
    for (const Dataset* dataset : problems[i].datasets)
      finished.back().push_back(summarize(*find_entry(*dataset, member.entry->label)));
  }
  const Curve levels = problem_means(finished, &Summary::nmse_db, [](double x) { return x; });
  if (levels.size() == problems.size()) member.nmse_db = finite_mean(levels);
  const auto geometric_mean = [&](std::optional<double> Summary::*cost) {
    // A baseline may cost nothing.
    const auto mean = finite_mean(
        problem_means(finished, cost, [](double x) { return std::log(std::max(x, 1.0)); }));
    return mean ? std::optional(std::exp(*mean)) : std::nullopt;
  };
  member.ns_per_sample = geometric_mean(&Summary::ns_per_sample);
  member.multiplications = geometric_mean(&Summary::multiplications);
}

void add_scores(const Experiment& problem, std::vector<League::Member>& members) {
  Curve scores;
  for (const League::Member& member : members)
    scores.push_back(ranked_score(problem, *member.entry).value_or(std::nan("")));
  level_rounding(scores);
  double best = HUGE_VAL;
  for (const double score : scores) best = std::min(best, score);
  for (League::Member& member : members) {
    const double score = member.scores.emplace_back(scores[&member - members.data()]);
    const double gap = score == best ? 0 : 20 * std::log10(score / best);
    member.gaps_db.push_back(std::isfinite(score) ? gap : score);
  }
}

// Of the first `placed` members, on the problems from `first` up to `end`.
std::vector<Place> places_on(const League& league, std::size_t first, std::size_t end) {
  std::vector<Curve> scores(end - first);
  for (std::size_t problem = first; problem < end; ++problem) {
    for (std::size_t i = 0; i < league.placed; ++i)
      scores[problem - first].push_back(league.members[i].scores[problem]);
  }
  const std::vector<double> ranks = mean_ranks(scores);
  std::vector<Place> places;
  for (std::size_t i = 0; i < league.placed; ++i) {
    const std::span own = std::span(league.members[i].gaps_db).subspan(first, end - first);
    Curve gaps(own.begin(), own.end());
    std::ranges::sort(gaps);
    const auto ahead = std::ranges::count_if(ranks, [&](double rank) { return rank < ranks[i]; });
    places.push_back({static_cast<std::size_t>(ahead) + 1, ranks[i],
                      (gaps[(gaps.size() - 1) / 2] + gaps[gaps.size() / 2]) / 2});
  }
  return places;
}

std::optional<Place> place_where_it_ran(const League& league, const League::Member& member) {
  std::vector<Curve> scores;
  for (std::size_t problem = 0; problem < league.problems.size(); ++problem) {
    if (find_entry(*league.problems[problem].datasets[0], member.entry->label) == nullptr) continue;
    if (std::isnan(member.scores[problem])) return std::nullopt;
    Curve& field = scores.emplace_back();
    for (std::size_t i = 0; i < league.placed; ++i)
      field.push_back(league.members[i].scores[problem]);
    field.push_back(member.scores[problem]);
  }
  if (scores.empty()) return std::nullopt;
  const std::vector<double> ranks = mean_ranks(scores);
  const auto ahead = std::ranges::count_if(ranks, [&](double rank) { return rank < ranks.back(); });
  return Place{static_cast<std::size_t>(ahead) + 1, ranks.back()};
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

  league.has_one_execution = results.executions.size() == 1;
  for (const Experiment& problem : league.problems) add_scores(problem, members);
  for (League::Member& member : members) add_means(league.problems, member);
  league.placed = std::stable_partition(members.begin(), members.end(),
                                        [](const League::Member& member) {
                                          return std::ranges::none_of(member.scores, [](double x) {
                                            return std::isnan(x);
                                          });
                                        }) -
                  members.begin();
  if (league.placed < 2) return std::nullopt;

  const std::vector<Place> overall = places_on(league, 0, league.problems.size());
  for (std::size_t i = 0; i < league.placed; ++i) members[i].overall = overall[i];
  for (std::size_t i = league.placed; i < members.size(); ++i)
    members[i].where_it_ran = place_where_it_ran(league, members[i]);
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
