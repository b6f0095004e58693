#include "curves.hpp"

#include <cmath>

namespace kafbench::run {
namespace {

using results::Curve;
using results::Entry;

// These have fields of their own in results.json.
Curve& home_of(const std::string& name, Entry& entry) {
  static const std::map<std::string, Curve Entry::*> fields{
      {"mse", &Entry::mse_curve},
      {"atoms", &Entry::atoms_curve},
      {"errors", &Entry::errors},
      {"rmse losses", &Entry::losses},
      {"test", &Entry::test_curve},
      {"msd", &Entry::msd_curve},
      {"fit", &Entry::fit},
      {"counts", &Entry::count_curve},
      {"excerpt", &Entry::excerpt},
      {"influence", &Entry::influence},
      {"constellation", &Entry::constellation},
      {"spectrum", &Entry::spectrum}};
  const auto found = fields.find(name);
  return found != fields.end() ? entry.*found->second : entry.curves[name];
}

Curve take(trial::TrialResult& result, const std::string& name) {
  auto found = result.curves.extract(name);
  return found ? std::move(found.mapped()) : Curve();
}

void keep_highest(std::vector<results::Peak>& highest, const Curve& squares, const Curve& samples) {
  highest.resize(squares.size(), {-1});
  for (std::size_t i = 0; i < squares.size(); ++i) {
    if (std::isnan(squares[i])) highest[i] = {squares[i]};
    if (squares[i] > highest[i].square)
      highest[i] = {squares[i], static_cast<std::size_t>(samples[i])};
  }
}

}  // namespace

void add_curves(Entry& entry, std::size_t run, std::size_t runs, trial::TrialResult& result) {
  entry.runs[run].spreads = take(result, "spreads");
  keep_highest(entry.peaks, take(result, "peaks"), take(result, "peak samples"));
  if (run == 0) {
    entry.heat_map = std::move(result.heat_map);
    for (const char* name : {"fit", "counts", "excerpt", "influence", "constellation"})
      home_of(name, entry) = take(result, name);
    for (const char* name : {"excerpt lower", "excerpt upper"}) {
      if (result.curves.contains(name)) entry.curves[name] = take(result, name);
    }
  }
  // Any other is a mean over the runs.
  for (const auto& [name, curve] : result.curves) {
    Curve& mean = home_of(name, entry);
    mean.resize(curve.size());
    for (std::size_t i = 0; i < curve.size(); ++i) mean[i] += curve[i] / static_cast<double>(runs);
  }
}

}  // namespace kafbench::run
