#include "relevance.hpp"

#include <Eigen/Cholesky>
#include <base/random.hpp>
#include <numeric>

namespace kafbench::choice {
namespace {

// The cost is cubic in a batch, so more samples are taken as a second batch.
constexpr std::size_t batch_size = 300;
constexpr int likelihood_steps = 30;
// Of the log weights about their start. It keeps a few samples from giving extreme ones.
constexpr double prior_deviation = 2;

class Batch {
 public:
  Batch(const Samples& samples, std::span<const std::size_t> chosen)
      : inputs_(chosen.size(), samples.layout().dimension()), targets_(chosen.size()) {
    Block block;
    for (Eigen::Index i = 0; i < targets_.size(); ++i) {
      samples.read(chosen[i], 1, block);
      inputs_.row(i) = Eigen::RowVectorXd::Map(block.inputs.data(), inputs_.cols());
      targets_[i] = block.targets[0];
    }
    targets_.array() -= targets_.mean();
    if (const double size = targets_.cwiseAbs().maxCoeff(); size > 0) targets_ /= size;
  }

  // The negative log likelihood, at the best power of the signal. `logs` has those of the weights,
  // and then that of the noise's share. Its slopes are added to `slopes`, if that is given.
  double cost(const Eigen::VectorXd& logs, Eigen::VectorXd* slopes = nullptr) const {
    const Eigen::Index count = targets_.size();
    const Eigen::MatrixXd x =
        inputs_ * logs.head(inputs_.cols()).array().exp().matrix().asDiagonal();
    const Eigen::VectorXd halves = x.rowwise().squaredNorm() / 2;
    Eigen::MatrixXd kernel = x * x.transpose();
    kernel = ((kernel.colwise() - halves).rowwise() - halves.transpose()).array().max(-100).exp();
    const double noise = std::exp(logs[inputs_.cols()]);
    const Eigen::LLT<Eigen::MatrixXd> factor(kernel +
                                             noise * Eigen::MatrixXd::Identity(count, count));
    const Eigen::VectorXd solved = factor.solve(targets_);
    const double power = targets_.dot(solved) / static_cast<double>(count);
    if (factor.info() != Eigen::Success || !(power > 0)) return 0;
    if (slopes != nullptr) {
      // The cost changes with A by tr(W dA) / 2, where W = A⁻¹ − A⁻¹d dᵀA⁻¹ / power.
      Eigen::MatrixXd w = factor.solve(Eigen::MatrixXd::Identity(count, count));
      w -= solved * solved.transpose() / power;
      (*slopes)[inputs_.cols()] += noise * w.trace() / 2;
      w = w.cwiseProduct(kernel);
      const Eigen::VectorXd sums = w.rowwise().sum();
      slopes->head(inputs_.cols()) +=
          x.cwiseProduct(w * x - sums.asDiagonal() * x).colwise().sum().transpose();
    }
    return static_cast<double>(count) * std::log(power) / 2 +
           factor.matrixLLT().diagonal().array().log().sum();
  }

 private:
  Eigen::MatrixXd inputs_;
  Eigen::VectorXd targets_;
};

std::vector<Batch> draw_batches(const Samples& samples) {
  std::vector<std::size_t> order(samples.size());
  std::iota(order.begin(), order.end(), 0);
  base::Random(0).shuffle(std::span(order));
  const std::size_t size = std::min(batch_size, order.size());
  std::vector<Batch> batches;
  for (std::size_t first = 0; first + size <= order.size() && batches.size() < 2; first += size)
    batches.emplace_back(samples, std::span(order).subspan(first, size));
  return batches;
}

// Resilient propagation: each unknown moves against the sign of its slope, in a step that grows
// while that sign stays. It needs no line search, and the last digits of a slope do not matter.
Eigen::VectorXd likeliest_logs(const std::vector<Batch>& batches, Eigen::Index dimension) {
  Eigen::VectorXd start =
      Eigen::VectorXd::Constant(dimension + 1, std::log(0.5 / std::sqrt(dimension)));
  start[dimension] = std::log(0.1);
  Eigen::VectorXd logs = start;
  Eigen::VectorXd steps = Eigen::VectorXd::Constant(dimension + 1, 0.3);
  Eigen::VectorXd last = Eigen::VectorXd::Zero(dimension + 1);
  for (int step = 0; step < likelihood_steps && steps.maxCoeff() > 0.02; ++step) {
    Eigen::VectorXd slopes = (logs - start) / (prior_deviation * prior_deviation);
    slopes[dimension] = 0;
    for (const Batch& batch : batches) batch.cost(logs, &slopes);
    for (Eigen::Index l = 0; l <= dimension; ++l) {
      const double agreement = slopes[l] * last[l];
      if (agreement > 0) steps[l] = std::min(1.2 * steps[l], 1.0);
      if (agreement < 0) steps[l] /= 2;
      logs[l] -= std::copysign(steps[l], slopes[l]);
    }
    logs[dimension] = std::max(logs[dimension], std::log(1e-8));
    last = slopes;
  }
  return logs;
}

}  // namespace

std::vector<Relevance> find_relevance(const Samples& samples) {
  const auto dimension = static_cast<Eigen::Index>(samples.layout().dimension());
  const std::vector<Batch> batches = draw_batches(samples);
  const Eigen::VectorXd logs = likeliest_logs(batches, dimension);
  const auto cost = [&](const Eigen::VectorXd& at) {
    double sum = 0;
    for (const Batch& batch : batches) sum += batch.cost(at);
    return sum;
  };
  const double least = cost(logs);
  std::vector<Relevance> found;
  for (Eigen::Index l = 0; l < dimension; ++l) {
    Eigen::VectorXd without = logs;
    without[l] = -50;
    found.push_back({std::exp(logs[l]), cost(without) - least});
  }
  return found;
}

}  // namespace kafbench::choice
