#include <fmt/format.h>
#include <fmt/ranges.h>

#include <choice/choice.hpp>
#include <cmath>
#include <pipeline/holds.hpp>
#include <schedule/timetable.hpp>
#include <set>

#include "evidence.hpp"
#include "inputs.hpp"
#include "opening.hpp"
#include "roles.hpp"
#include "seasons.hpp"
#include "simulators.hpp"

namespace kafbench::choice {
namespace {

constexpr std::size_t fewest_rows = 30;
constexpr std::size_t longest_chosen_lag = 1500;

class Chooser {
 public:
  Chooser(const datasets::SharedTable& table, const std::string& subject, const Wishes& wishes)
      : wishes_(wishes),
        roles_(find_roles(*table, subject, wishes)),
        choice_{.timeline = arrange(table, roles_.time, roles_.group, roles_.order),
                .reasons = roles_.reasons,
                .order = roles_.order,
                .known = roles_.known},
        timeline_(choice_.timeline),
        layout_(choice_.layout),
        table_(*timeline_.table),
        words_{table_, subject, timeline_.calendar(), roles_.known} {
    layout_ = {.targets = roles_.targets,
               .series = timeline_.series,
               .delay = wishes.delay,
               .first_lead = wishes.first_lead,
               .given = wishes.given,
               .bounds = wishes.bounds};
    rows_ = timeline_.rows_in_order();
    std::erase_if(rows_, [&](std::size_t row) { return !layout_.has_targets(table_, row); });
  }

  Choice run() && {
    check_length(rows_.size());
    choose_opening();
    if (wishes_.inputs.empty()) layout_.local_lags = timeline_.local_lags();
    Material material = gather();
    if (wishes_.lags.value_or(0) > 0) {
      take_lags_as_asked(material);
    } else if (wishes_.given > 0) {
      choice_.simulators = choose_simulators(material, layout_);
      choice_.reasons.insert(choice_.reasons.begin(),
                             "Each kind of model has the lags with which it runs free best, over "
                             "stretches of the training rows.");
    } else {
      choose_inputs(material, layout_, choice_.reasons);
      explain_inputs(material);
    }
    explain_holds();
    choose_seasons(material);
    guard_layout();
    count_samples();
    return std::move(choice_);
  }

 private:
  void check_length(std::size_t rows) const {
    if (rows >= fewest_rows) return;
    for (const std::size_t column : roles_.others) {
      if (table_.columns[column].has_numbers) check_usable(table_.columns[column], true);
    }
    throw datasets::DataError(
        fmt::format("{} has {} complete rows, and a comparison needs at least {}; each sample "
                    "should be a row",
                    words_.subject, rows, fewest_rows));
  }

  [[nodiscard]] std::vector<Input> asked_inputs() const {
    std::vector<Input> inputs;
    for (const std::string& term : wishes_.inputs) {
      for (const Input& input : words_.read(term)) {
        if (std::ranges::any_of(wishes_.excluded, [&](const std::string& name) {
              return table_.find(name, words_.subject) == input.column;
            }))
          throw datasets::DataError(fmt::format("{} is in both --inputs and --exclude", term));
        inputs.push_back(input);
      }
    }
    return inputs;
  }

  void choose_opening() {
    if (wishes_.test_rows) {
      opening_ = rows_.size() - 1;
      return;
    }
    if (wishes_.given > 0) {
      opening_ = 7 * rows_.size() / 10;
      return;
    }
    if (wishes_.skip) {
      if (*wishes_.skip >= rows_.size())
        throw datasets::DataError(fmt::format("--skip is {}, but only {} rows of {} have a target",
                                              *wishes_.skip, rows_.size(), words_.subject));
      opening_ = *wishes_.skip;
      return;
    }
    std::vector<std::size_t> inputs = roles_.others;
    for (const Input& input : asked_inputs()) inputs.push_back(input.column);
    std::erase_if(inputs, [&](std::size_t column) {
      return layout_.is_target(column) || !table_.columns[column].has_numbers;
    });
    const std::size_t usual = usual_opening(rows_.size(), timeline_.series);
    opening_ = working_opening(table_, rows_, usual, inputs, roles_.targets);
    if (opening_ > usual)
      choice_.reasons.emplace_back(
          "The file starts quietly, so the unscored rows go on until they show the system at "
          "work.");
  }

  // An input for each label that is in sight.
  void add_labels(std::size_t column, std::span<const std::uint32_t> visible,
                  std::vector<Input>& inputs) const {
    std::set<double> labels;
    for (const std::size_t row : visible) {
      if (const double label = table_.columns[column].values[row]; !std::isnan(label))
        labels.insert(label);
    }
    if (labels.size() > 1)
      std::ranges::copy(words_.indicators(column, 0, {labels.begin(), labels.end()}),
                        std::back_inserter(inputs));
  }

  // Those without a target too, since they want an answer in service.
  [[nodiscard]] Rows rows_up_to(std::span<const std::uint32_t> visible) const {
    Rows rows = timeline_.rows_in_order();
    rows.erase(std::ranges::find(rows, visible.back()), rows.end());
    return rows;
  }

  // Whether the newest target that could be known is often missing.
  [[nodiscard]] bool has_sparse_target(std::span<const std::uint32_t> visible) const {
    const std::size_t back = layout_.at_first_lead().rows_ahead();
    const auto lacks_it = [&](std::size_t row) {
      return row >= back && !layout_.has_targets(table_, row - back);
    };
    return static_cast<double>(std::ranges::count_if(visible, lacks_it)) >
           0.15 * static_cast<double>(visible.size());
  }

  [[nodiscard]] std::vector<Input> other_inputs(std::span<const std::uint32_t> visible,
                                                bool has_past) const {
    std::vector<Input> inputs;
    for (const std::size_t column : roles_.others) {
      if (table_.columns[column].has_numbers) {
        inputs.push_back(words_.named(
            {.column = column,
             .is_held = has_past && is_slow(table_.columns[column], rows_up_to(visible),
                                            timeline_.time_column.has_value())}));
      } else {
        add_labels(column, visible, inputs);
      }
    }
    return inputs;
  }

  void add_series_labels(std::span<const std::uint32_t> visible, std::vector<Input>& given) {
    if (timeline_.series > 12) return;
    for (const std::size_t key : roles_.group) add_labels(key, visible, given);
  }

  Material gather() {
    const bool is_asked = !wishes_.inputs.empty();
    const bool asks_for_lags = wishes_.chooses_lags || wishes_.lags.value_or(0) > 0;
    const bool has_past = wishes_.lags != 0 && !timeline_.ordering.has_repeats;
    const std::span visible = std::span(rows_).first(wishes_.skip ? opening_ : rows_.size());
    std::vector<Input> given = is_asked ? asked_inputs() : other_inputs(visible, has_past);
    const auto is_target = [&](const Input& input) {
      return input.is_plain() && layout_.is_target(input.column);
    };
    const bool is_series = given.empty() || std::ranges::any_of(given, is_target);
    if (!has_past && (is_series || asks_for_lags)) refuse_without_past();
    layout_.horizon = static_cast<std::ptrdiff_t>(wishes_.horizon.value_or(is_series ? 1 : 0));
    if (wishes_.lags.value_or(0) == 0 &&
        (layout_.horizon > 0 || std::ranges::all_of(given, is_target)))
      std::erase_if(given, is_target);
    const bool is_free = !is_asked && !asks_for_lags;
    if (is_free) add_series_labels(visible, given);

    const std::size_t known = known_targets();
    const std::size_t room = std::min(
        timeline_.widest_span - std::min(timeline_.widest_span, layout_.steps_ahead() + 1),
        std::min(longest_chosen_lag, wishes_.test_rows.value_or(SIZE_MAX) / timeline_.series / 2));
    const double scored = 1 - static_cast<double>(opening_) / static_cast<double>(rows_.size());
    evidence_ = gather_evidence(
        timeline_, {.inputs = given, .targets = roles_.targets, .series = timeline_.series},
        std::span(rows_).first(known));
    const bool lags_target = has_past && (!is_asked || is_series);
    const bool holds_target = lags_target && wishes_.given == 0 && has_sparse_target(visible);
    note_held_columns(given, holds_target);
    return {.timeline = evidence_.timeline,
            .blanks = aged_ ? *aged_ : table_,
            .words = words_,
            .opening = evidence_.opening,
            .visible = visible,
            .longest_lag = std::min(known / timeline_.series / 3, room),
            .room = room,
            .least_kept = wishes_.skip ? 0.8 : std::clamp(0.63 / scored, 0.8, 0.95),
            .given = std::move(given),
            .keeps_given = is_asked,
            .lags_given = has_past && (!is_asked || is_series || wishes_.chooses_lags),
            .lags_target = lags_target,
            .adds_calendar = is_free && timeline_.has_calendar(),
            .holds_target = holds_target,
            .first_lead = layout_.first_lead,
            .last_lead = static_cast<std::size_t>(layout_.horizon)};
  }

  // The choices read them many times over.
  void note_held_columns(const std::vector<Input>& given, bool holds_target) {
    std::vector<std::size_t> held = held_columns({.inputs = given});
    if (holds_target) std::ranges::copy(layout_.target_columns(), std::back_inserter(held));
    if (held.empty()) return;
    note_ages(aged_.emplace(table_), layout_, held);
    datasets::Table own = *evidence_.timeline.table;
    note_ages(own, layout_, held);
    evidence_.timeline.table = std::make_shared<const datasets::Table>(std::move(own));
  }

  void explain_holds() {
    std::vector<std::string> names;
    for (const std::size_t column : held_columns(layout_))
      names.push_back(table_.columns[column].name);
    if (!names.empty() && wishes_.inputs.empty())
      choice_.reasons.push_back(
          fmt::format("Columns that are often blank are taken at their last known value: {}.",
                      fmt::join(names, ", ")));
  }

  // The last unscored targets are still in the future when the score starts.
  [[nodiscard]] std::size_t known_targets() const {
    const std::span rows = std::span(rows_).first(opening_ + 1);
    return schedule::known_targets(timeline_, layout_, {rows.begin(), rows.end()});
  }

  [[noreturn]] void refuse_without_past() const {
    if (wishes_.shuffles)
      throw datasets::DataError(
          "shuffled rows have no past, so --shuffle needs other inputs than the target, and no "
          "lags");
    if (timeline_.ordering.has_repeats)
      throw datasets::DataError(fmt::format(
          "in {}, {} To take the rows as one series in the file's order, --exclude the time.",
          words_.subject, timeline_.repeats));
    throw datasets::DataError(
        "--lags 0 turns the past off, so it needs other inputs than the target itself");
  }

  void take_lags_as_asked(const Material& material) {
    layout_.inputs = material.given;
    for (const Target& target : roles_.targets) {
      if (material.given.empty()) layout_.inputs.push_back(words_.named({target.column}));
    }
    // The last rows of a target are the last that are known.
    for (Input& input : layout_.inputs) {
      if (wishes_.delay > 0 && input.is_plain() && layout_.is_target(input.column))
        input = words_.named({input.column, nearest_lag(material, layout_)});
    }
    layout_.embedding = wishes_.lags.value_or(1);
    choice_.reasons.emplace_back(wishes_.inputs.empty()
                                     ? "The target is predicted from its own past."
                                     : "The inputs are those that were asked for.");
  }

  void explain_inputs(const Material& material) {
    std::string text = "Every other usable column is an input.";
    if (material.keeps_given) text = "The inputs are those that were asked for.";
    if (roles_.others.empty() && !material.keeps_given)
      text = "The target is predicted from its own past.";
    if (material.lags_given || material.lags_target || material.adds_calendar)
      text += fmt::format(" {} chosen on the unscored rows, by forward selection.",
                          material.adds_calendar ? "Lags and calendar terms are" : "Lags are");
    if (std::ranges::count(layout_.inputs, 1, &Input::weight) < std::ssize(layout_.inputs))
      text +=
          " For the kernel filters, each input has a weight from a Gaussian process on those rows.";
    choice_.reasons.insert(choice_.reasons.begin(), text);
  }

  void choose_seasons(const Material& material) {
    if (timeline_.ordering.has_repeats) return;
    const std::span rows =
        material.opening.last(std::min<std::size_t>(material.opening.size(), 5000));
    Layout plain = layout_;
    plain.difference = Difference::none;
    choice_.season = find_season(material.timeline, plain, rows, material.longest_lag);
    if (!layout_.is_differenced()) return;
    const auto period = find_season(material.timeline, layout_, rows, material.longest_lag);
    const auto error = [&](const Layout& layout, std::size_t back) {
      return error_of_repeating(*material.timeline.table, layout, rows,
                                (layout.steps_ahead() + back - 1) / back * back);
    };
    if (period && error(layout_, *period) <
                      std::min(error(plain, 1), error(plain, choice_.season.value_or(1))))
      choice_.season_of_changes = period;
  }

  // The algorithms are given the rows as the choices were.
  void guard_layout() {
    layout_.skips_outliers = true;
    const std::vector<std::size_t> used = layout_.measured_columns();
    for (const std::size_t column : evidence_.per_series) {
      if (std::ranges::count(used, column) > 0) layout_.per_series.push_back(column);
    }
    if (!layout_.per_series.empty())
      choice_.reasons.emplace_back(
          "The series differ greatly in size, so each is learned in a unit of its own.");
  }

  // A sample may lack an input, so the opening has at least as many rows as samples.
  void count_samples() {
    Layout widest = layout_;
    if (const auto& own = choice_.simulators) {
      for (const auto* inputs : {&own->linear, &own->cubic})
        widest.inputs.insert(widest.inputs.end(), inputs->begin(), inputs->end());
    }
    Rows samples = rows_from(widest.reach() * layout_.series, table_, widest);
    drop_incomplete(samples, table_, widest, false);
    check_length(samples.size() + (samples.size() < 10 ? 0 : layout_.span()));
    choice_.samples = samples.size();
    std::vector<bool> is_unscored(table_.rows());
    for (const std::size_t row : std::span(rows_).first(opening_)) is_unscored[row] = true;
    choice_.skip = wishes_.skip.value_or(std::ranges::count_if(
        samples, [&](std::size_t row) { return is_unscored[layout_.target_row(row)]; }));
    // Lags that were asked for may use the opening up.
    if (!wishes_.skip)
      choice_.skip = std::max(choice_.skip, std::min(opening_, samples.size() / 5));
  }

  const Wishes& wishes_;
  Roles roles_;
  Choice choice_;
  const Timeline& timeline_;
  Layout& layout_;
  const datasets::Table& table_;
  Vocabulary words_;
  Rows rows_;  // that have a target
  std::size_t opening_ = 0;
  Evidence evidence_;
  std::optional<datasets::Table> aged_;  // the table, if some columns may be held
};

}  // namespace

Choice choose(const datasets::SharedTable& table, const std::string& subject,
              const Wishes& wishes) {
  return Chooser(table, subject, wishes).run();
}

}  // namespace kafbench::choice
