#include "inputs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <map>
#include <pipeline/selection.hpp>
#include <set>

#include "offers.hpp"
#include "opening.hpp"
#include "relevance.hpp"
#include "roles.hpp"
#include "seasons.hpp"

namespace kafbench::choice {
namespace {

constexpr std::size_t most_selection_rows = 3000;
constexpr std::size_t most_counted_rows = 20'000;
constexpr std::size_t most_selected = 64;
constexpr std::size_t most_for_one_of_many = 12;  // targets
constexpr std::size_t most_weighed = 40;
constexpr std::size_t most_on_trust = 300;
// Of the greatest. An input that showed no effect may have one later, so none is shut out.
constexpr double least_weight = 0.02;
// In log likelihood, for an input that a regression had no use for.
constexpr double least_evidence = 4;

// One attempt at the inputs, with the target as it is or differenced.
class Attempt {
 public:
  Attempt(const Material& material, Layout layout)
      : material_(material),
        table_(*material.timeline.table),
        layout_(std::move(layout)),
        offers_(make_offers(material, layout_)),
        rows_(samples_for(table_, material.opening)) {
    const Rows visible = samples_for(material.blanks, material.visible);
    usable_ = static_cast<double>(visible.size()) / static_cast<double>(material.visible.size());
    for (std::size_t i = 0; i < visible.size(); i += visible.size() / most_counted_rows + 1)
      counted_.push_back(visible[i]);
    select();
  }

  [[nodiscard]] bool uses(Offer::Origin origin) const {
    return std::ranges::any_of(selected_,
                               [&](std::size_t i) { return offers_[i].origin == origin; });
  }

  [[nodiscard]] double error() const { return error_; }

  Layout finish(std::vector<std::string>& reasons) {
    std::vector<std::size_t> chosen = with_likely_ones();
    const std::map<std::size_t, Relevance> relevance = weigh(chosen);
    const auto is_needed = [&](std::size_t i) {
      return std::ranges::count(selected_, i) > 0 ||
             (relevance.contains(i) && relevance.at(i).evidence > least_evidence);
    };
    const std::size_t fallback = chosen.at(0);
    std::erase_if(chosen,
                  [&](std::size_t i) { return !is_needed(i) && !is_free(i) && !is_customary(i); });
    if (chosen.empty()) chosen = {fallback};
    explain_columns(chosen, reasons);
    if (!material_.keeps_given) thin_out(chosen, is_needed, reasons);

    double greatest = 0;
    for (const std::size_t i : chosen)
      greatest = std::max(greatest, relevance.contains(i) ? relevance.at(i).weight : 0);
    for (const std::size_t i : chosen) {
      Input& input = layout_.inputs.emplace_back(offers_[i].input);
      if (greatest == 0 || is_idle(input)) continue;
      const double weight = relevance.contains(i) ? relevance.at(i).weight / greatest : 0;
      input.weight = std::round(1000 * std::max(weight, least_weight)) / 1000;
    }
    return layout_;
  }

 private:
  // The rows of the samples that have these targets.
  [[nodiscard]] Rows samples_for(const datasets::Table& table,
                                 std::span<const std::uint32_t> target_rows) const {
    const std::size_t ahead = layout_.target_row(0);
    Rows rows;
    for (const std::size_t row : target_rows) {
      const auto has_base = [&](const Target& target) {
        return !std::isnan(
            layout_.base(table, row - ahead, {target.column}).value_or(datasets::no_value));
      };
      if (row >= ahead && std::ranges::all_of(layout_.targets, has_base))
        rows.push_back(static_cast<std::uint32_t>(row - ahead));
    }
    return rows;
  }

  [[nodiscard]] double value(std::size_t row, const Input& input, bool is_imaginary) const {
    return row < layout_.reach(input) * layout_.series
               ? datasets::no_value
               : layout_.read(table_, row, input, 0, is_imaginary);
  }

  [[nodiscard]] bool is_constant(const Input& input, bool is_imaginary) const {
    Extent extent;
    for (const std::size_t row : rows_)
      extent.add(
          value(row, input, is_imaginary),
          input.is_calendar() || input.is_held ? 1 : table_.at({input.column, is_imaginary}, row));
    return extent.is_constant();
  }

  // The opening does not show what it does, so it is left as it is.
  [[nodiscard]] bool is_idle(const Input& input) const {
    if (is_constant(input, false) && (!input.is_complex || is_constant(input, true))) return true;
    const datasets::Column& column = table_.columns[input.column];
    return input.is_plain() && !layout_.is_target(input.column) &&
           10 * spread_at(column, material_.opening) < spread_at(column, material_.visible);
  }

  // The share of the samples that have all of these inputs. The first rows of the file lack long
  // lags too, but they are not scored anyway.
  [[nodiscard]] double kept_with(const std::vector<std::size_t>& chosen) const {
    const auto is_whole = [&](std::size_t row) {
      return std::ranges::none_of(chosen, [&](std::size_t i) {
        return std::isnan(layout_.read(material_.blanks, row, offers_[i].input));
      });
    };
    return static_cast<double>(std::ranges::count_if(counted_, is_whole)) /
           static_cast<double>(std::max<std::size_t>(counted_.size(), 1));
  }

  // An input with blanks costs samples. It must gain in proportion, and greatly if few are left.
  [[nodiscard]] bool repays_its_blanks(std::vector<std::size_t> chosen, std::size_t offer,
                                       double error_left) const {
    const double before = kept_with(chosen);
    chosen.push_back(offer);
    const double after = kept_with(chosen);
    const double kept = after / before;
    if (kept == 1) return true;
    return usable_ * after >= material_.least_kept ? 1 - error_left > (1 - kept) / 2
                                                   : error_left < std::min(0.8, kept);
  }

  // The step of each sample's target, if several can have the same.
  [[nodiscard]] std::vector<double> shared_times(std::span<const std::uint32_t> rows) const {
    const Timeline& timeline = material_.timeline;
    std::vector<double> times;
    if (!timeline.time_column || (timeline.series == 1 && !timeline.ordering.has_repeats))
      return times;
    const double step = timeline.ordering.has_repeats ? 0 : timeline.ordering.cadence.seconds();
    for (const std::size_t row : rows) {
      const double time = timeline.times()[layout_.target_row(row)];
      times.push_back(times.empty() || time - times.back() > step / 2 ? time : times.back());
    }
    return times;
  }

  // The same; or under a delay, its stretch of that length. Two predictions from nearly the same
  // known targets miss the same news, so they too are not separate evidence.
  [[nodiscard]] std::vector<double> shared_news(std::span<const std::uint32_t> rows) const {
    if (layout_.delay <= 1 || layout_.series > 1) return shared_times(rows);
    std::vector<double> stretches;
    for (const std::size_t row : rows)
      stretches.push_back(
          std::floor(static_cast<double>(row) / static_cast<double>(layout_.delay)));
    return stretches;
  }

  // A Gaussian process would learn a shock from one row of its time, and call the others evidence.
  [[nodiscard]] Rows one_for_each_time(const Rows& rows) const {
    const std::vector<double> times = shared_times(rows);
    Rows kept;
    for (auto first = times.begin(); first != times.end();) {
      const auto end = std::upper_bound(first, times.end(), *first);
      kept.push_back(rows[first - times.begin() + std::ssize(kept) % (end - first)]);
      first = end;
    }
    return kept;
  }

  // A regression for each real output, on the parts of the offers. An offer is selected if any of
  // them has a use for it.
  void select() {
    const std::span rows = std::span(rows_).last(std::min(rows_.size(), most_selection_rows));
    std::vector<Candidate> candidates;
    std::vector<std::size_t> offered;  // beside them
    for (std::size_t i = 0; i < offers_.size(); ++i) {
      for (std::size_t part = 0; part < layout_.parts(offers_[i].input); ++part) {
        candidates.push_back(candidate_of(offers_[i], part > 0, rows));
        offered.push_back(i);
      }
    }
    std::set<std::size_t> selected;
    const auto admits = [&](const std::vector<std::size_t>& others, std::size_t candidate,
                            double left) {
      std::set<std::size_t> taken = selected;
      for (const std::size_t other : others) taken.insert(offered[other]);
      return repays_its_blanks({taken.begin(), taken.end()}, offered[candidate], left);
    };

    const Pipeline plain(layout_, table_, {});
    const std::size_t most = std::max(most_selected / layout_.targets.size(), most_for_one_of_many);
    std::vector<double> errors(layout_.targets.size());
    for (std::size_t k = 0; k < plain.outputs().size(); ++k) {
      std::vector<double> targets;
      for (const std::size_t row : rows) targets.push_back(plain.target(table_, row, k).learned);
      const Selected found = select_forward(targets, candidates, most, admits, shared_news(rows));
      for (const std::size_t candidate : found.candidates) selected.insert(offered[candidate]);
      double& error = errors[plain.outputs()[k].target];
      error = std::hypot(error, found.error);
      design_effect_ = std::max(design_effect_, found.design_effect);
    }
    selected_.assign(selected.begin(), selected.end());
    error_ = pooled(errors);
  }

  [[nodiscard]] Candidate candidate_of(const Offer& offer, bool is_imaginary,
                                       std::span<const std::uint32_t> rows) const {
    Candidate candidate{std::vector<double>(rows.size()), offer.penalty, offer.may_bend};
    if (is_constant(offer.input, is_imaginary)) return candidate;
    for (std::size_t n = 0; n < rows.size(); ++n)
      candidate.values[n] = value(rows[n], offer.input, is_imaginary);
    return candidate;
  }

  // A given input stays if it costs nothing, since the opening may not show all that it does.
  [[nodiscard]] bool is_free(std::size_t i) const {
    const Offer& offer = offers_[i];
    if (offer.origin != Offer::Origin::given) return false;
    const datasets::Column& column = table_.columns[offer.input.column];
    std::vector<std::size_t> with = selected_;
    with.push_back(i);
    return material_.keeps_given || ((column.fault.empty() || !column.has_numbers) &&
                                     kept_with(with) == kept_with(selected_));
  }

  // A few hundred samples cannot show all that these will be worth over the whole file: the last
  // target of a series, under a delay the inputs beside it, and where one with seasons stands in
  // each cycle.
  [[nodiscard]] bool is_customary(std::size_t i) const {
    const Offer& offer = offers_[i];
    if (offer.origin == Offer::Origin::calendar) {
      return std::ranges::any_of(selected_, [&](std::size_t other) {
        const Offer& taken = offers_[other];
        return taken.origin == Offer::Origin::calendar
                   ? taken.input.constant == offer.input.constant
                   : taken.origin == Offer::Origin::target_lag && taken.input.lag > 20;
      });
    }
    if (offer.origin == Offer::Origin::beside_target) return true;
    if (material_.holds_target)
      return offer.origin == Offer::Origin::target_lag && offer.input.is_held &&
             offer.input.kind == Input::Kind::value;
    return offer.origin == Offer::Origin::target_lag && !offer.input.counts_from_target &&
           offer.input.lag == nearest_lag(material_, layout_) &&
           (offer.input.kind == Input::Kind::change) == layout_.is_differenced();
  }

  [[nodiscard]] std::vector<std::size_t> with_likely_ones() const {
    const bool is_series = uses(Offer::Origin::target_lag) || material_.given.empty() ||
                           layout_.is_differenced() || material_.keeps_given;
    const double floor = std::max(0.9 * kept_with(selected_), material_.least_kept);
    std::vector<std::size_t> chosen = selected_;
    for (std::size_t i = 0; i < offers_.size(); ++i) {
      const Offer& offer = offers_[i];
      if (!offer.is_likely || std::ranges::count(selected_, i) > 0 ||
          (offer.origin == Offer::Origin::target_lag && !is_series))
        continue;
      chosen.push_back(i);
      if (chosen.size() > 1 && !is_free(i) && kept_with(chosen) < floor) chosen.pop_back();
    }
    return chosen;
  }

  // The first of them that move. It also puts them back in the order of the offers.
  [[nodiscard]] std::map<std::size_t, Relevance> weigh(std::vector<std::size_t>& chosen) const {
    Layout layout = layout_;
    layout.standardize = true;
    std::vector<std::size_t> weighed;
    for (const std::size_t i : chosen) {
      if (is_idle(offers_[i].input) || weighed.size() >= std::max(most_weighed, selected_.size()))
        continue;
      weighed.push_back(i);
      layout.inputs.push_back(offers_[i].input);
    }
    std::ranges::sort(chosen);
    Rows rows = rows_;
    std::erase_if(rows, [&](std::size_t row) { return row < layout.reach() * layout.series; });
    drop_incomplete(rows, table_, layout, false);
    if (design_effect_ > 1.5 && !shared_times(rows).empty()) rows = one_for_each_time(rows);
    std::map<std::size_t, Relevance> relevance;
    if (rows.size() < 10 || weighed.size() < 2) return relevance;
    const std::vector<Relevance> found = find_relevance(
        Samples(material_.timeline.table, layout, std::make_shared<const Rows>(rows), rows.size()));
    for (std::size_t l = 0; l < weighed.size(); ++l) relevance.emplace(weighed[l], found[l]);
    return relevance;
  }

  // Least squares costs the square of its inputs, so those that are kept on trust have a limit.
  static void thin_out(std::vector<std::size_t>& chosen, const auto& is_needed,
                       std::vector<std::string>& reasons) {
    std::size_t on_trust = 0;
    const std::size_t dropped = std::erase_if(
        chosen, [&](std::size_t i) { return !is_needed(i) && ++on_trust > most_on_trust; });
    if (dropped == 0) return;
    reasons.push_back(fmt::format(
        "Of the {} inputs that show no effect on the unscored rows, only the first {} are kept; "
        "--inputs names others.",
        on_trust, most_on_trust));
  }

  void explain_columns(const std::vector<std::size_t>& chosen,
                       std::vector<std::string>& reasons) const {
    std::set<std::size_t> left_out;
    for (const Input& input : material_.given) left_out.insert(input.column);
    for (const std::size_t i : chosen) {
      const Input& input = offers_[i].input;
      if (table_.columns[input.column].has_numbers)
        check_usable(table_.columns[input.column], true);
      left_out.erase(input.column);
    }
    std::vector<std::string> with_blanks;
    for (const std::size_t index : left_out) {
      const datasets::Column& column = table_.columns[index];
      if (column.has_numbers && !column.fault.empty()) {
        reasons.push_back(
            fmt::format("{} shows no effect, and is not used; {}.", column.name, column.fault));
      } else {
        with_blanks.push_back(column.name);
      }
    }
    if (!with_blanks.empty())
      reasons.push_back(
          fmt::format("Columns that would cost more samples, through blanks or gaps, than they "
                      "repay are not used: {}.",
                      fmt::join(with_blanks, ", ")));
  }

  const Material& material_;
  const datasets::Table& table_;
  Layout layout_;
  std::vector<Offer> offers_;
  Rows rows_;     // of the opening
  Rows counted_;  // some of the visible ones
  std::vector<std::size_t> selected_;
  double usable_ = 1;  // the share of the visible targets that can make a sample
  double error_ = 0;
  double design_effect_ = 1;  // see selection.hpp
};

bool persistence_is_good(const Material& material, const Layout& layout) {
  const datasets::Table& table = *material.timeline.table;
  return error_of_repeating(table, layout, material.opening, layout.steps_ahead()) <
         0.85 * spread_at(table, layout, material.opening);
}

Layout choose_for_lead(const Material& material, Layout layout, std::vector<std::string>& reasons) {
  Attempt levels(material, layout);
  // Other inputs, or a season, may well explain why the target moves slowly.
  // Under a delay the last target may help only together with the inputs of its own row, which a
  // selection of one term at a time does not see.
  const bool may_change = layout.delay > 1 ? material.lags_target
                                           : levels.uses(Offer::Origin::target_lag) &&
                                                 persistence_is_good(material, layout);
  if (may_change && !material.holds_target) {
    layout.difference = Difference::target;
    if (Attempt changes(material, layout); 0.85 * changes.error() < levels.error()) {
      reasons.emplace_back(
          layout.delay > 1 ? "The algorithms learn the target's change since its last known value."
                           : "The last target predicts the next far better than the mean does, so "
                             "the algorithms learn its change.");
      return changes.finish(reasons);
    }
  }
  return levels.finish(reasons);
}

// One that both have takes the greater weight.
void join_inputs(std::vector<Input>& inputs, const std::vector<Input>& more) {
  for (const Input& input : more) {
    const auto found =
        std::ranges::find_if(inputs, [&](const Input& own) { return own.is_like(input); });
    if (found == inputs.end()) {
      inputs.push_back(input);
    } else {
      found->weight = std::max(found->weight, input.weight);
    }
  }
}

}  // namespace

std::size_t nearest_lag(const Material& material, const Layout& layout) {
  const Layout first = layout.at_lead(
      material.first_lead > 0 ? static_cast<std::ptrdiff_t>(material.first_lead) : layout.horizon);
  return std::max<std::ptrdiff_t>(static_cast<std::ptrdiff_t>(first.steps_ahead()) - first.horizon,
                                  0);
}

void choose_inputs(const Material& material, Layout& layout, std::vector<std::string>& reasons) {
  const Layout first = choose_for_lead(material, layout.at_first_lead(), reasons);
  layout.difference = first.difference;
  std::vector<Input> inputs = first.inputs;
  // The near future follows the last rows, and the far future the calendar and what is known ahead.
  const auto middle = std::lround(std::sqrt(first.horizon * layout.horizon));
  for (const std::ptrdiff_t lead :
       std::set<std::ptrdiff_t>{middle, (first.horizon + layout.horizon) / 2, layout.horizon}) {
    if (lead == first.horizon) continue;
    std::vector<std::string> unused;
    join_inputs(inputs, Attempt(material, layout.at_lead(lead)).finish(unused).inputs);
  }
  layout.inputs = std::move(inputs);
}

}  // namespace kafbench::choice
