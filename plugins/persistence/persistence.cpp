// The naive forecast: tomorrow will be like today. With a period it is the seasonal one: Monday
// will be like last Monday.
#include <common/families.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

class Persistence {
 public:
  static Description describe() {
    return {
        .id = "persistence",
        .summary = "Baseline: the last target learned, or that of one period ago",
        .state_version = 2,
        .parameters = {integer("period", 1, "Rows in a season, such as 24 for the hours of a day.")
                           .at_least(1)
                           .at_most(1e6)},
        .complexity = {"0", [](StepSize /*size*/) { return 0.0; }},
        .ignores_inputs = true,
        .repeats_targets = true,
        .family = families::baseline,
        .use_when =
            "Use it on any time series, with a period if that has seasons; a forecast must beat "
            "it."};
  }

  explicit Persistence(const Settings& settings) : season_(settings.integer("period")) {}

  [[nodiscard]] double predict(Input /*u*/) const {
    return season_[(row_ + rows_ahead_ - 1) % season_.size()];
  }

  double learn(Input u, double target) {
    const double prediction = predict(u);
    season_[row_++ % season_.size()] = target;
    return prediction;
  }

  bool start_clock(std::size_t rows_ahead) {
    rows_ahead_ = rows_ahead;
    return season_.size() > 1;
  }

  // A row that is not learned leaves the value from the period before in its place.
  void skip_row() { ++row_; }

  void state(Archive& archive) {
    archive.version() >= 2 ? archive(std::span(season_), row_) : archive(season_[0]);
  }

 private:
  // Side by side, GCC 16 loads both counts at once, and so waits for the store of `row_`.
  std::size_t rows_ahead_ = 1;
  Vector season_;  // the latest target at each place in the period
  std::size_t row_ = 0;
};

}  // namespace

KAFBENCH_PLUGIN(Persistence)
