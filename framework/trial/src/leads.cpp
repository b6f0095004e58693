#include "leads.hpp"

#include <fmt/format.h>

#include <pipeline/leads.hpp>
#include <set>

namespace kafbench::trial {

namespace {

// Their places among all, rising.
std::vector<std::size_t> leads_to_run(const Trial& trial) {
  const std::size_t all = trial.samples->leads().size();
  const std::size_t count =
      trial.is_draw ? std::min(all, pipeline::LeadRange::most_in_a_draw) : all;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < count; ++i)
    places.push_back(i * (all - 1) / std::max<std::size_t>(count - 1, 1));
  return places;
}

void add_cost(std::optional<double>& sum, const std::optional<double>& more) {
  if (more) sum = sum.value_or(0) + *more;
}

// Gathers the results of so many leads, from the first.
class LeadPool {
 public:
  explicit LeadPool(std::size_t count) : share_(1 / static_cast<double>(count)) {}

  void add(std::size_t lead, TrialResult one) {
    add_outcome(one.outcome);
    keep_highest_peaks(one);
    for (const auto& [name, curve] : one.curves) add_curve(name, curve);
    all_.curves["lead mse"].push_back(one.outcome.mse);
    if (const auto coverage = one.outcome.figures.find("interval_coverage"))
      all_.curves["lead coverage"].push_back(*coverage);
    if (!one.predictions.predictions.empty()) all_.predictions.add_lead(lead, one.predictions);
    all_.processor = std::move(one.processor);
    all_.heat_map = std::move(one.heat_map);
  }

  TrialResult take() && { return std::move(all_); }

 private:
  void add_outcome(const results::Outcome& one) {
    results::Outcome& all = all_.outcome;
    std::tie(all.scored, all.target_variance, all.instruction_set) =
        std::tie(one.scored, one.target_variance, one.instruction_set);
    all.mse += share_ * one.mse;
    all.ns_per_sample += one.ns_per_sample;
    add_cost(all.atoms, one.atoms);
    add_cost(all.multiplications, one.multiplications);
    add_cost(all.bytes, one.bytes);
    if (const auto& own = one.calibration) {
      const results::Calibration sum = all.calibration.value_or(results::Calibration());
      all.calibration = {sum.coverage + share_ * own->coverage,
                         sum.log_density + share_ * own->log_density};
    }
    for (const auto& [name, figure] : one.figures.all())
      all.figures.set(name, all.figures.find(name).value_or(0) + share_ * figure);
  }

  void keep_highest_peaks(TrialResult& one) {
    const auto peaks = one.curves.extract("peaks");
    const auto samples = one.curves.extract("peak samples");
    if (!peaks || !samples) return;
    results::Curve& highest = all_.curves.try_emplace("peaks", peaks.mapped()).first->second;
    results::Curve& places =
        all_.curves.try_emplace("peak samples", samples.mapped()).first->second;
    for (std::size_t i = 0; i < highest.size(); ++i) {
      if (peaks.mapped()[i] > highest[i])
        std::tie(highest[i], places[i]) = std::tie(peaks.mapped()[i], samples.mapped()[i]);
    }
  }

  void add_curve(const std::string& name, const results::Curve& curve) {
    static const std::set<std::string> of_longest{"constellation", "fit", "influence", "residual",
                                                  "spreads"};
    // The samples that are worst at one lead say nothing of the whole score.
    if (name.starts_with("worst ")) return;
    results::Curve& all = all_.curves[name];
    if (name.starts_with("excerpt") || of_longest.contains(name)) {
      all = curve;
      return;
    }
    all.resize(curve.size());
    const double factor = name == "atoms" || name == "counts" ? 1 : share_;
    for (std::size_t i = 0; i < curve.size(); ++i) all[i] += factor * curve[i];
  }

  double share_;
  TrialResult all_;
};

}  // namespace

TrialResult run_leads(const Trial& trial, const OnProgress& on_progress) {
  const std::vector<std::size_t> places = leads_to_run(trial);
  LeadPool pool(places.size());
  for (std::size_t done = 0; done < places.size(); ++done) {
    Trial one = trial;
    one.samples = trial.samples->leads()[places[done]];
    if (trial.test_samples) one.test_samples = trial.test_samples->leads()[places[done]];
    const OnProgress tell = [&](std::size_t samples) {
      on_progress((done * trial.split.samples + samples) / places.size());
    };
    TrialResult result = run_job(one, on_progress ? tell : OnProgress());
    const auto lead = static_cast<std::size_t>(one.samples->layout().horizon);
    if (result.outcome.status != results::Status::ok) {
      result.outcome.cause += fmt::format(", at lead {}", lead);
      result.predictions.leads = {lead};
      return result;
    }
    pool.add(lead, std::move(result));
  }
  return std::move(pool).take();
}

}  // namespace kafbench::trial
