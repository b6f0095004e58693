#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <datasets/equations.hpp>
#include <datasets/limits.hpp>

#include "dependencies.hpp"
#include "translator.hpp"

namespace kafbench::datasets {
namespace {

// A system whose clocks move more often than this drifts, and does not switch.
constexpr std::size_t most_switches = 12;

void name_rule(Rule& rule, const Scope& scope) {
  const std::string name = read_variable(rule.equation.text);
  const auto refuse = [&](std::string_view cause) {
    throw EquationFault(0, fmt::format("{} {}; choose another name", name, cause));
  };
  if (name == "n") refuse("counts the rows");
  if (scope.constants.contains(name)) refuse("is a constant");
  if (std::ranges::count(scope.rules, name, &Rule::name) > 0) refuse("already has an equation");
  if (std::ranges::count(scope.given.columns, name, &Column::name) > 0)
    refuse("is already a column of the data");
  rule.name = name;
}

std::vector<Lane> lanes_of_columns(const Table& table, const std::set<std::size_t>& columns) {
  std::vector<Lane> lanes;
  for (const std::size_t column : columns) {
    lanes.push_back({column, false});
    if (table.columns[column].is_complex()) lanes.push_back({column, true});
  }
  return lanes;
}

}  // namespace

struct System::Parts {
  Slots slots{0.0};  // the first holds n
  std::vector<Rule> rules;
  std::vector<Stage> stages;
  std::set<std::string> used_constants;
  std::set<std::size_t> complex_columns;

  // Returns false if it took a complex variable for real. It knows better at the next call.
  bool translate_all(const std::vector<Equation>& equations, const Constants& constants,
                     const InitialRows& initial, const Table& given) {
    rules.clear();
    slots.resize(1);
    for (const Equation& equation : equations)
      rules.push_back({.equation = equation, .column = given.columns.size() + rules.size()});
    Scope scope{constants, given, rules, slots, complex_columns};
    for_each_rule([&](Rule& rule) {
      name_rule(rule, scope);
      if (initial.contains(rule.name)) rule.initial = initial.at(rule.name);
    });
    std::set<std::size_t> used;
    bool is_sound = true;
    for_each_rule([&](Rule& rule) {
      translate(rule, scope);
      for (const Use& use : rule.uses) used.insert(use.column);
      const bool is_news = rule.imaginary != nullptr && complex_columns.insert(rule.column).second;
      is_sound = is_sound && !(is_news && used.contains(rule.column));
    });
    used_constants = std::move(scope.used_constants);
    return is_sound;
  }

  void for_each_rule(const std::function<void(Rule&)>& action) {
    for (Rule& rule : rules) {
      try {
        action(rule);
      } catch (const EquationFault& fault) {
        rule.fail(fault);
      }
    }
  }

  // Another run or a test file may have real numbers where the first had complex ones, but not the
  // reverse.
  void fit_given(Table& given) const {
    for (const Rule& rule : rules) {
      for (const Use& use : rule.uses) {
        if (use.column >= given.columns.size()) continue;
        Column& column = given.columns[use.column];
        if (complex_columns.contains(use.column)) {
          make_complex(column);
        } else if (column.is_complex()) {
          rule.fail(
              {use.at, fmt::format("{} is complex here, but real in the data of the first run",
                                   column.name)});
        }
      }
    }
  }

  // With `held`, n has that value in every row.
  void run(const Stage& stage, Table& table, std::size_t first, std::size_t end,
           std::optional<std::size_t> held) {
    while (first < end) {
      // The first rows mostly reach back before the start, so they are kept apart.
      const std::size_t count = std::min(std::clamp<std::size_t>(4 * first, 16, 512), end - first);
      if (held) {
        slots[0] = static_cast<double>(*held);
        stage[0]->tell_time();
      }
      if (stage.size() > 1 ||
          !stage[0]->compute_rows(table, first, count, held ? nullptr : &slots.front()))
        run_one_by_one(stage, table, first, first + count, held);
      first += count;
    }
  }

  void run_one_by_one(const Stage& stage, Table& table, std::size_t first, std::size_t end,
                      std::optional<std::size_t> held) {
    const Rule* current = nullptr;
    double& n = slots[0];
    try {
      for (std::size_t row = first; row < end; ++row) {
        n = static_cast<double>(held.value_or(row));
        for (const Rule* rule : stage) {
          current = rule;
          if (!held || row == first) rule->tell_time();
          rule->compute(table, row);
        }
      }
    } catch (const EquationFault& fault) {
      if (!held) current->fail(fault);
      current->fail(
          {fault.at(), fmt::format("in the test set for n = {}, {}", *held, fault.what())});
    }
  }

  // Two rows with the same clocks have the same system. Bits are compared, for the sake of NaN.
  std::vector<std::uint64_t> clocks_at(const Stage& some, std::size_t row) {
    slots[0] = static_cast<double>(row);
    std::vector<std::uint64_t> readings;
    for (const Rule* rule : some) {
      rule->tell_time();
      for (const double* clock : rule->clocks)
        readings.push_back(std::bit_cast<std::uint64_t>(*clock + 0.0));
    }
    return readings;
  }

  // It stops at one more than most_switches.
  std::vector<std::size_t> switches(const Stage& some, std::size_t rows) {
    std::vector<std::size_t> found;
    auto last = clocks_at(some, 0);
    for (std::size_t row = 1; row < rows && !last.empty() && found.size() <= most_switches; ++row) {
      auto now = clocks_at(some, row);
      if (now != last) found.push_back(row);
      last = std::move(now);
    }
    return found;
  }

  // The rules with clocks that a column rests on, or all of them.
  Stage timed_rules(std::optional<std::size_t> column) {
    const auto sources = sources_of(rules, column.value_or(rules.front().column), false);
    Stage found;
    for (Rule& rule : rules) {
      if (!rule.clocks.empty() &&
          (!column || rule.column == column || sources.contains(rule.column)))
        found.push_back(&rule);
    }
    return found;
  }

  // How many rows a replay needs to forget where it started: every lag, and more for a recursion.
  [[nodiscard]] std::size_t settling_rows(const std::vector<Stage>& some) const {
    constexpr std::size_t for_a_recursion = 200;
    std::size_t rows = 0;
    for (const Stage& stage : some) {
      for (const Rule* rule : stage) {
        if (!rule->uses.empty()) rows += std::ranges::max(rule->uses, {}, &Use::lag).lag;
      }
      if (sources_of(rules, stage[0]->column, false).contains(stage[0]->column))
        rows += for_a_recursion;
    }
    return rows;
  }
};

System::System(const std::vector<Equation>& equations, const Constants& constants,
               const InitialRows& initial, const Table& given)
    : parts_(std::make_unique<Parts>()) {
  if (equations.empty() || equations.size() > limits::equations) {
    throw DataError(fmt::format("{}: a system has from 1 to {} equations",
                                equations.empty() ? "equations" : equations.back().place,
                                limits::equations));
  }
  for (std::size_t i = 0; i < given.columns.size(); ++i) {
    if (given.columns[i].is_complex()) parts_->complex_columns.insert(i);
  }
  // An equation may use the past of a variable that only then, or further down, proves complex.
  while (!parts_->translate_all(equations, constants, initial, given)) {
  }
  parts_->stages = plan_stages(parts_->rules);
}

System::~System() = default;

std::vector<std::string> System::variables() const {
  std::vector<std::string> names;
  for (const Rule& rule : parts_->rules) names.push_back(rule.name);
  return names;
}

bool System::is_complex(std::size_t column) const {
  return parts_->complex_columns.contains(column);
}

bool System::uses_constant(const std::string& name) const {
  return parts_->used_constants.contains(name);
}

std::optional<std::size_t> System::least_lag(std::size_t column, std::size_t source) const {
  const auto sources = sources_of(parts_->rules, column, false);
  return sources.contains(source) ? std::optional(sources.at(source)) : std::nullopt;
}

Table System::simulate(Table given, std::size_t rows, std::uint64_t seed, Part part) {
  check_shape(rows, given.columns.size() + parts_->rules.size(), parts_->rules[0].equation.place);
  parts_->fit_given(given);
  for (const Rule& rule : parts_->rules) {
    given.columns.push_back({rule.name, std::vector<double>(rows)});
    if (rule.imaginary != nullptr) given.columns.back().imaginary.resize(rows);
  }
  for (const Stage& stage : parts_->stages) {
    for (Rule* rule : stage) rule->start_run(given, seed, part);
    parts_->run(stage, given, 0, rows, std::nullopt);
  }
  return given;
}

std::vector<std::size_t> System::changes(std::size_t rows) {
  // A switch in the very first rows only starts a recursion.
  constexpr std::size_t starting_rows = 10;
  std::set<std::size_t> all;
  for (Rule* rule : parts_->timed_rules(std::nullopt)) {
    const std::vector<std::size_t> own = parts_->switches({rule}, rows);
    if (own.size() <= most_switches) all.insert(own.begin(), own.end());
  }
  if (all.size() > most_switches) return {};
  return {all.lower_bound(starting_rows), all.end()};
}

bool System::drifts(std::size_t column, std::size_t rows) {
  return parts_->switches(parts_->timed_rules(column), rows).size() > most_switches;
}

bool System::is_recursive(std::size_t column) const {
  return least_lag(column, column).has_value();
}

void System::replay(const Table& run, std::uint64_t seed, std::size_t first_row,
                    std::span<const std::size_t> moments, const std::set<std::size_t>& held,
                    const std::function<void(const Table*)>& visit) {
  std::vector<Stage> affected;
  for (Stage stage : parts_->stages) {
    for (Rule* rule : stage) rule->start_run(run, seed);
    const std::size_t column = stage[0]->column;
    const bool follows_held = std::ranges::any_of(
        held, [&](std::size_t source) { return least_lag(column, source).has_value(); });
    std::erase_if(stage, [&](const Rule* rule) { return held.contains(rule->column); });
    if (!stage.empty() && (follows_held || !parts_->timed_rules(column).empty()))
      affected.push_back(stage);
  }
  // The first rows keep their own n, which may be what starts a recursion.
  const std::size_t settling = parts_->settling_rows(affected);
  const std::size_t start = first_row - std::min(settling, first_row / 2);
  const Stage timed = parts_->timed_rules(std::nullopt);
  const std::vector<Lane> held_lanes = lanes_of_columns(run, held);
  Table table = run;
  std::optional<std::vector<std::uint64_t>> last;
  for (const std::size_t moment : moments) {
    auto now = parts_->clocks_at(timed, moment);
    for (const Lane lane : held_lanes)
      now.push_back(std::bit_cast<std::uint64_t>(run[lane][moment]));
    if (now == std::exchange(last, now)) {
      visit(nullptr);
      continue;
    }
    for (const Lane lane : held_lanes) {
      std::ranges::fill(std::span(table[lane]).subspan(start - std::min(start, settling)),
                        run[lane][moment]);
    }
    for (const Stage& stage : affected) parts_->run(stage, table, start, table.rows(), moment);
    visit(&table);
  }
}

}  // namespace kafbench::datasets
