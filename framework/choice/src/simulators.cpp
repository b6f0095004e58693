#include "simulators.hpp"

#include <Eigen/Cholesky>
#include <base/random.hpp>
#include <numeric>
#include <pipeline/free_run.hpp>
#include <utility>

namespace kafbench::choice {

namespace {

constexpr std::size_t most_simulated = 2400;  // samples
constexpr std::size_t stretches = 4;
constexpr std::size_t most_centres = 500;
constexpr std::size_t most_cubic_inputs = 9;
constexpr std::size_t most_simulator_inputs = 130;

struct Orders {
  std::size_t target;  // its lags
  std::size_t input;   // the rows of each other input, the newest included
};

// The simplest first, since a later one must be clearly better.
constexpr std::array tried_orders{Orders{1, 1},  Orders{1, 2},  Orders{2, 2},   Orders{2, 3},
                                  Orders{3, 3},  Orders{3, 4},  Orders{4, 5},   Orders{0, 10},
                                  Orders{6, 6},  Orders{2, 12}, Orders{10, 10}, Orders{0, 30},
                                  Orders{2, 30}, Orders{0, 60}, Orders{0, 100}};

enum class Family { linear, cubic, kernel };

using Table = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

// A ridge regression on features of the inputs, a row for each sample.
class Regression {
 public:
  // For a kernel, `width` is its σ² over the number of inputs.
  Regression(Family family, double width, double ridge, Table inputs, const Table& targets)
      : family_(family),
        width_(width * static_cast<double>(inputs.cols())),
        centres_(std::move(inputs)) {
    const Table all = features(centres_);
    const bool is_dual = family == Family::kernel;
    Eigen::MatrixXd gram = is_dual ? all : Table(all.transpose() * all);
    gram.diagonal().array() += ridge;
    weights_ = gram.llt().solve(is_dual ? targets : Table(all.transpose() * targets));
  }

  [[nodiscard]] Table predict(const Table& inputs) const { return features(inputs) * weights_; }

 private:
  [[nodiscard]] Table features(const Table& inputs) const {
    if (family_ == Family::kernel) {
      Table squares = -2 * inputs * centres_.transpose();
      squares.colwise() += inputs.rowwise().squaredNorm();
      squares.rowwise() += norms_;
      return (squares.array() / (-2 * width_)).exp();
    }
    Table padded(inputs.rows(), inputs.cols() + 1);
    padded << inputs, Eigen::VectorXd::Ones(inputs.rows());
    if (family_ == Family::linear) return padded;
    const Eigen::Index size = padded.cols();
    Table products(inputs.rows(), size * (size + 1) * (size + 2) / 6);
    for (Eigen::Index i = 0, next = 0; i < size; ++i) {
      for (Eigen::Index j = 0; j <= i; ++j) {
        for (Eigen::Index k = 0; k <= j; ++k)
          products.col(next++) =
              padded.col(i).cwiseProduct(padded.col(j)).cwiseProduct(padded.col(k));
      }
    }
    return products;
  }

  Family family_;
  double width_;
  Table centres_;
  Eigen::RowVectorXd norms_ = centres_.rowwise().squaredNorm();
  Table weights_;
};

Table table_of(const std::vector<double>& numbers, std::size_t width) {
  return Table::Map(numbers.data(), static_cast<Eigen::Index>(numbers.size() / width),
                    static_cast<Eigen::Index>(width));
}

// One set of lags, on the samples that all the sets share.
class Rehearsal {
 public:
  Rehearsal(const Material& material, const Layout& layout, const std::shared_ptr<const Rows>& rows)
      : samples_(material.timeline.table, layout, rows, rows->size()) {
    Block block;
    samples_.read(0, samples_.size(), block);
    inputs_ = table_of(block.inputs, samples_.dimension());
    targets_ = table_of(block.targets, samples_.outputs());
  }

  // The least over a few settings. Each output counts by its own variance.
  [[nodiscard]] double error(Family family) const {
    const bool is_kernel = family == Family::kernel;
    double least = HUGE_VAL;
    for (const double width : is_kernel ? std::vector{1.0, 8.0} : std::vector{1.0}) {
      for (const double ridge :
           is_kernel ? std::vector{1e-5, 1e-3, 3e-2} : std::vector{1e-6, 0.1}) {
        double squares = 0;
        for (std::size_t i = 0; i < stretches && squares < least; ++i) {
          const std::size_t first = i * samples_.size() / stretches;
          const std::size_t end = (i + 1) * samples_.size() / stretches;
          const std::vector<Eigen::Index> rest =
              others(first, end, is_kernel ? most_centres : SIZE_MAX);
          squares += run_free({family, width, ridge, inputs_(rest, Eigen::indexing::all),
                               targets_(rest, Eigen::indexing::all)},
                              first, end);
        }
        least = std::fmin(least, squares);
      }
    }
    return least;
  }

 private:
  [[nodiscard]] std::vector<Eigen::Index> others(std::size_t first, std::size_t end,
                                                 std::size_t most) const {
    std::vector<Eigen::Index> rest(samples_.size());
    std::iota(rest.begin(), rest.end(), 0);
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(first),
               rest.begin() + static_cast<std::ptrdiff_t>(end));
    base::Random(0).shuffle(std::span(rest));
    rest.resize(std::min(rest.size(), most));
    return rest;
  }

  [[nodiscard]] double run_free(const Regression& model, std::size_t first, std::size_t end) const {
    const std::size_t outputs = samples_.outputs();
    const Eigen::RowVectorXd sizes = targets_.colwise().squaredNorm().cwiseMax(1e-300);
    FreeRun run(samples_, first, 0, feedback_limits(samples_, samples_.size()));
    Block block;
    double squares = 0;
    while (first < end) {
      const std::size_t stop = run.prepare(first, end);
      run.samples().read(first, stop - first, block);
      const Table predictions = model.predict(table_of(block.inputs, samples_.dimension())) +
                                table_of(block.offsets, outputs);
      squares += (predictions - table_of(block.observed, outputs))
                     .colwise()
                     .squaredNorm()
                     .cwiseQuotient(sizes)
                     .sum();
      run.feed_back(std::exchange(first, stop),
                    {predictions.data(), static_cast<std::size_t>(predictions.size())});
    }
    return squares;
  }

  Samples samples_;
  Table inputs_;
  Table targets_;
};

std::vector<Input> inputs_of(const Material& material, const Layout& layout, const Orders& orders) {
  std::vector<Input> inputs;
  for (const Input& input : material.given) {
    const bool has_lags = material.lags_given && input.kind == Input::Kind::value && input.lag == 0;
    for (std::size_t lag = 0; lag < (has_lags ? orders.input : 1); ++lag) {
      Input lagged = input;
      lagged.lag += lag;
      if (lag == 0 || std::ranges::none_of(material.given,
                                           [&](const Input& own) { return own.is_like(lagged); }))
        inputs.push_back(material.words.named(lagged));
    }
  }
  for (std::size_t lag = 0; material.lags_target && lag < orders.target; ++lag) {
    for (const Target& target : layout.targets) {
      const Input lagged =
          material.words.named({target.column, nearest_lag(material, layout) + lag});
      if (std::ranges::none_of(inputs, [&](const Input& own) { return own.is_like(lagged); }))
        inputs.push_back(lagged);
    }
  }
  return inputs;
}

// The last of the training samples that have the inputs of all these layouts.
Rows shared_rows(const Material& material, const std::vector<Layout>& layouts) {
  std::size_t reach = 0;
  for (const Layout& layout : layouts) reach = std::max(reach, layout.reach() * layout.series);
  const std::size_t ahead = layouts[0].target_row(0);
  Rows rows;
  for (const std::size_t row :
       material.opening.last(std::min(material.opening.size(), 4 * most_simulated))) {
    if (row >= reach + ahead) rows.push_back(static_cast<std::uint32_t>(row - ahead));
  }
  for (const Layout& layout : layouts)
    drop_incomplete(rows, *material.timeline.table, layout, false);
  rows.erase(rows.begin(), rows.end() - std::min<std::ptrdiff_t>(std::ssize(rows), most_simulated));
  return rows;
}

std::vector<Layout> layouts_to_try(const Material& material, Layout layout) {
  layout = layout.at_first_lead();
  layout.standardize = true;
  layout.center = Center::mean;
  std::vector<Layout> layouts;
  std::size_t usual = 0;  // samples
  for (const Orders& orders : tried_orders) {
    layout.inputs = inputs_of(material, layout, orders);
    if (layout.inputs.empty() || std::ranges::count(layouts, layout) > 0) continue;
    const bool is_first = layouts.empty();
    if (!is_first &&
        (layout.reach() > material.longest_lag / 2 || layout.dimension() > most_simulator_inputs))
      continue;
    // Among blanks, long lags would leave few samples.
    const std::size_t own = shared_rows(material, {layout}).size();
    if (is_first) usual = own;
    if (5 * own >= 4 * usual) layouts.push_back(layout);
  }
  return layouts;
}

}  // namespace

Simulators choose_simulators(const Material& material, Layout& layout) {
  const std::vector<Layout> layouts = layouts_to_try(material, layout);
  const auto rows = std::make_shared<const Rows>(shared_rows(material, layouts));
  if (rows->size() < 5 * stretches)
    throw datasets::DataError(
        "--simulate needs at least 20 complete training samples to choose lags on");
  struct Best {
    double error = HUGE_VAL;
    std::vector<Input> inputs;
  };
  std::map<Family, Best> best{{Family::linear, {HUGE_VAL, layouts[0].inputs}},
                              {Family::kernel, {HUGE_VAL, layouts[0].inputs}}};
  for (const Layout& tried : layouts) {
    const Rehearsal rehearsal(material, tried, rows);
    for (const Family family : {Family::linear, Family::cubic, Family::kernel}) {
      if (family == Family::cubic && tried.dimension() > most_cubic_inputs) continue;
      if (const double error = rehearsal.error(family); error < 0.95 * best[family].error)
        best[family] = {error, tried.inputs};
    }
  }
  layout.inputs = best[Family::kernel].inputs;
  return {best[Family::linear].inputs, best[Family::cubic].inputs};
}

}  // namespace kafbench::choice
