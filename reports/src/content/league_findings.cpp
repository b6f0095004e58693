#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <reports/league_findings.hpp>
#include <reports/wording.hpp>
#include <results/calls.hpp>

namespace kafbench::reports {
namespace {

using results::League;

std::vector<std::string> problems_where(const League& league, const results::Curve& values,
                                        bool (*test)(double)) {
  std::vector<std::string> labels;
  for (std::size_t i = 0; i < league.problems.size(); ++i) {
    if (test(values[i])) labels.push_back(league.problems[i].label);
  }
  return labels;
}

std::string tell_neighbours(const League& league, const League::Member& member) {
  const std::size_t index = &member - league.members.data();
  std::vector<std::string> parts;
  for (const std::size_t other : {index - 1, index + 1}) {
    if (other >= league.placed) continue;
    const League::Member& neighbour = league.members[other];
    const bool is_level = neighbour.overall.value_or(results::Place{}).place ==
                          member.overall.value_or(results::Place{}).place;
    const char* side = other < index ? "behind" : "ahead of";
    parts.push_back(fmt::format("{} {}", is_level ? "level with" : side, neighbour.entry->label));
  }
  return listed(parts);
}

std::string tell_groups(const League& league, const League::Member& member, std::size_t overall) {
  std::multimap<std::size_t, std::string> by_place;
  for (std::size_t i = 0; i < league.groups.size(); ++i)
    by_place.emplace(member.in_groups[i].place, league.groups[i].name);
  // In a large field, a place or two is chance.
  const std::size_t margin = std::max<std::size_t>(league.placed / 10, 1);
  std::vector<std::string> gains;
  std::vector<std::string> losses;
  for (const auto& [place, name] : by_place) {
    const std::string phrase = fmt::format("{} ({})", name, ordinal(place));
    if (place + margin <= overall) gains.push_back(phrase);
    if (place >= overall + margin) losses.insert(losses.begin(), phrase);
  }
  std::vector<std::string> parts;
  if (!gains.empty()) parts.push_back("gains in " + listed(gains));
  if (!losses.empty()) parts.push_back("loses in " + listed(losses));
  if (parts.empty()) return league.groups.empty() ? "" : "It has about that place in every group.";
  return fmt::format("Against that place, it {}.", fmt::join(parts, ", and "));
}

// A time from an interpreter or from another run says little, so there the counts are compared.
std::string tell_price(const League& league, const League::Member& member) {
  if (!member.ns_per_sample) return "";
  std::string text =
      fmt::format("A typical step takes {}{}{}.", duration(member.ns_per_sample),
                  member.is_interpreted ? " in its interpreter" : "",
                  member.multiplications
                      ? fmt::format(", and {} multiplications", grouped(member.multiplications))
                      : ", and it declares no count of multiplications");
  const bool by_count = member.is_interpreted || !league.has_one_execution;
  const auto cost = [&](const League::Member& one) {
    if (by_count) return one.multiplications;
    return one.is_interpreted ? std::nullopt : one.ns_per_sample;
  };
  if (!cost(member) || !member.overall) return text;
  for (const League::Member& other : league.members) {
    if (other.overall && other.overall->place < member.overall->place && cost(other) &&
        cost(other) < cost(member))
      return fmt::format(
          "{} {} ranks higher for less: {}.", text, other.entry->label,
          by_count ? grouped(cost(other)) + " multiplications" : duration(cost(other)));
  }
  return text + " Nothing ranks higher for less.";
}

// Those that have a score on some problem of a benchmark, and yet no place for it.
std::vector<std::string> unvouched_labels(const results::Results& results) {
  std::vector<std::string> labels;
  for (const results::Dataset& dataset : results.datasets) {
    for (const results::Entry& entry : dataset.entries) {
      if (!dataset.category.empty() && results::status_of(entry) == results::Status::ok &&
          !results::is_vouched_for(dataset, entry) && std::ranges::count(labels, entry.label) == 0)
        labels.push_back(entry.label);
    }
  }
  return labels;
}

Figure figure_of(std::string (*text)(std::optional<double>), std::optional<double> value) {
  return {text(value), value};
}

}  // namespace

std::string ordinal(std::size_t place) {
  const std::size_t last = place / 10 % 10 == 1 ? 0 : place % 10;
  return fmt::format("{}{}", place, last > 3 ? "th" : std::array{"th", "st", "nd", "rd"}.at(last));
}

std::string describe_groups(const League& league) {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < league.groups.size(); ++i) {
    const League::Group& group = league.groups[i];
    std::vector<std::string> leaders;
    for (const League::Member& member : league.members) {
      const auto scores = std::span(member.scores).subspan(group.first, group.end - group.first);
      if (member.overall && member.in_groups[i].place == 1 &&
          std::isfinite(std::ranges::min(scores)))
        leaders.push_back(member.entry->label);
    }
    if (!leaders.empty()) parts.push_back(fmt::format("{} in {}", listed(leaders), group.name));
  }
  return parts.empty() ? "" : fmt::format("By group, the leaders are {}.", fmt::join(parts, "; "));
}

std::vector<std::string> league_cautions(const results::Results& results, const League& league) {
  std::vector<std::string> cautions;
  if (std::ranges::any_of(results.datasets, &results::Dataset::is_tuned_on_test))
    cautions.emplace_back("Tuning used the test data, so the scores are optimistic.");
  if (std::ranges::any_of(league.members,
                          [](const auto& one) { return one.entry->sweep.has_value(); }))
    cautions.emplace_back("The best point of an algorithm's sweep has an optimistic place.");
  if (!league.has_one_execution)
    cautions.emplace_back("The times come from separate runs, perhaps on other machines.");
  if (const std::vector<std::string> labels = unvouched_labels(results); !labels.empty())
    cautions.push_back(
        fmt::format("An untested score earns no place, so there is none for {}.", listed(labels)));
  for (const results::Dataset& dataset : results.datasets) {
    if (const auto code = dataset.target_code)
      cautions.push_back(
          fmt::format("On {}, the target's value {} looks like a code for a missing one.",
                      dataset.label, *code));
    for (const std::string& warning : dataset.warnings) {
      if (std::ranges::count(cautions, warning) == 0) cautions.push_back(warning);
    }
    for (const results::Dissent& dissent : results::dissents(dataset))
      cautions.push_back(fmt::format("On {}, the measures disagree: {} has the lowest {}.",
                                     dataset.label, dissent.winner->label,
                                     dissent.measure->traits.noun));
    if (!dataset.giveaways.empty())
      cautions.push_back(
          fmt::format("On {}, the target is almost exactly a function of {} in the same row, which "
                      "may give the answer away.",
                      dataset.label, listed(dataset.giveaways)));
  }
  return cautions;
}

std::string describe_standing(const League& league, const League::Member& member) {
  const std::string& label = member.entry->label;
  std::vector<std::string> sentences;
  if (const auto& overall = member.overall) {
    sentences = {fmt::format("{} is {} of {}, with a mean rank of {:.1f}: {}.", label,
                             ordinal(overall->place), league.placed, overall->mean_rank,
                             tell_neighbours(league, member)),
                 tell_groups(league, member, overall->place),
                 std::isfinite(overall->gap_db)
                     ? fmt::format("On the median problem it is {} dB behind the best.",
                                   decibels(overall->gap_db))
                     : ""};
  } else {
    sentences = {fmt::format("{} has no place, since it failed, did not run or has no score on {}.",
                             label, listed(problems_where(league, member.scores, [](double score) {
                               return std::isnan(score);
                             })))};
  }
  if (const auto& partial = member.where_it_ran) {
    sentences.push_back(
        fmt::format("On the other problems it is {} of {}, with a mean rank of {:.1f}.",
                    ordinal(partial->place), league.placed + 1, partial->mean_rank));
  }
  const auto wins = problems_where(league, member.gaps_db, [](double gap) { return gap == 0; });
  if (!wins.empty()) sentences.push_back(fmt::format("It is the best on {}.", listed(wins)));
  const auto blown =
      problems_where(league, member.scores, [](double score) { return std::isinf(score); });
  if (!blown.empty()) sentences.push_back(fmt::format("It diverged on {}.", listed(blown)));
  if (!member.entry->search && league.problems[0].datasets[0]->tuning)
    sentences.emplace_back(
        "Unlike the field it was not tuned, which takes declared search ranges.");
  sentences.push_back(tell_price(league, member));
  std::erase(sentences, "");
  return fmt::to_string(fmt::join(sentences, " "));
}

std::vector<std::string> standing_headings(const League& league) {
  std::vector<std::string> headings{"#", "Algorithm", "Mean rank", "Gap (dB)", "NMSE (dB)"};
  for (const League::Group& group : league.groups) headings.push_back(group.name);
  headings.insert(headings.end(), {"Multiplications", "Time"});
  return headings;
}

std::vector<Figure> standing_figures(const League& league, const League::Member& member) {
  std::vector<Figure> figures{{}, {member.entry->label}, {}, {}};
  if (const auto& overall = member.overall) {
    figures[0] = figure_of(grouped, overall->place);
    figures[2] = {fmt::format("{:.1f}", overall->mean_rank), overall->mean_rank};
    figures[3] = figure_of(decibels, overall->gap_db);
  }
  figures.push_back(figure_of(decibels, member.nmse_db));
  for (const results::Place& place : member.in_groups)
    figures.push_back(figure_of(grouped, place.place));
  figures.resize(5 + league.groups.size());
  figures.push_back(figure_of(grouped, member.multiplications));
  figures.push_back(figure_of(duration, member.ns_per_sample));
  if (member.is_interpreted && member.ns_per_sample) figures.back().text += " †";
  return figures;
}

std::string standing_caption(const League& league) {
  const bool has_interpreted = std::ranges::any_of(league.members, &League::Member::is_interpreted);
  return fmt::format(
      "Places by mean rank over the {} problems{}.{} To diverge is to come last. The gap is to the "
      "best on the median problem. NMSE is the mean over the problems, and does not depend on who "
      "else took part. Costs are geometric means for a step.{}",
      league.problems.size(), league.groups.empty() ? "" : ", and within each group",
      measures_noun(league.problems) == results::default_measure().traits.noun
          ? ""
          : fmt::format(" Each is ranked by its {}.", measures_noun(league.problems)),
      has_interpreted ? " † marks interpreted code, whose time does not compare with the others'."
                      : "");
}

}  // namespace kafbench::reports
