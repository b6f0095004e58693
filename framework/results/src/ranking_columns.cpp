#include <results/measure.hpp>
#include <results/ranking_columns.hpp>

namespace kafbench::results {

std::vector<std::string> ranking_columns() {
  std::vector<std::string> names = measure_names();
  names.insert(names.begin(), {"rank", "label", "score", "errors", "interval", "gap", "runs_behind",
                               "p_holm", "verdict"});
  names.insert(names.end(), {"rmse_std", "mse_db", "erle_db", "atoms", "multiplications", "time",
                             "bytes", "tuned_on", "published", "difference"});
  return names;
}

std::string ranking_column(const std::string& name) {
  static const std::map<std::string, std::string> others{
      {"algorithm", "label"}, {"p", "p_holm"}, {"ns_per_sample", "time"}, {"memory", "bytes"}};
  return others.contains(name) ? others.at(name) : name;
}

}  // namespace kafbench::results
