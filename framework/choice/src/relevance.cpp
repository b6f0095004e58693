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
      : slots_(samples.pipeline().slots()),
        inputs_(chosen.size(), samples.dimension()),
        outputs_(samples.outputs(), Eigen::VectorXd(chosen.size())) {
    Block block;
    for (Eigen::Index i = 0; i < inputs_.rows(); ++i) {
      samples.read(chosen[i], 1, block);
      inputs_.row(i) = Eigen::RowVectorXd::Map(block.inputs.data(), inputs_.cols());
      for (std::size_t k = 0; k < outputs_.size(); ++k) outputs_[k][i] = block.targets[k];
    }
    for (Eigen::VectorXd& targets : outputs_) {
      targets.array() -= targets.mean();
      if (const double size = targets.cwiseAbs().maxCoeff(); size > 0) targets /= size;
    }
    std::erase_if(outputs_, [](const Eigen::VectorXd& targets) { return targets.isZero(0); });
  }

  // The negative log likelihood, at the best power of each output. `logs` has those of the inputs'
  // weights, and then that of the noise's share. Its slopes are added to `slopes`, if that is
  // given.
  double cost(const Eigen::VectorXd& logs, Eigen::VectorXd* slopes = nullptr) const {
    const Eigen::Index count = inputs_.rows();
    const Eigen::Index last = logs.size() - 1;
    Eigen::VectorXd of_slots(inputs_.cols());
    for (Eigen::Index l = 0; l < of_slots.size(); ++l) of_slots[l] = logs[input_of(l)];
    const Eigen::MatrixXd x = inputs_ * of_slots.array().exp().matrix().asDiagonal();
    const Eigen::VectorXd halves = x.rowwise().squaredNorm() / 2;
    Eigen::MatrixXd kernel = x * x.transpose();
    kernel = ((kernel.colwise() - halves).rowwise() - halves.transpose()).array().max(-100).exp();
    const double noise = std::exp(logs[last]);
    const Eigen::LLT<Eigen::MatrixXd> factor(kernel +
                                             noise * Eigen::MatrixXd::Identity(count, count));
    if (factor.info() != Eigen::Success || outputs_.empty()) return 0;

    // The cost changes with A by tr(W dA) / 2, where W = Σ (A⁻¹ − A⁻¹d dᵀA⁻¹ / power) over the
    // outputs.
    const auto outputs = static_cast<double>(outputs_.size());
    Eigen::MatrixXd w;
    if (slopes != nullptr) w = outputs * factor.solve(Eigen::MatrixXd::Identity(count, count));
    double sum = 0;
    for (const Eigen::VectorXd& targets : outputs_) {
      const Eigen::VectorXd solved = factor.solve(targets);
      const double power = targets.dot(solved) / static_cast<double>(count);
      if (!(power > 0)) return 0;
      sum += static_cast<double>(count) * std::log(power) / 2;
      if (slopes != nullptr) w -= solved * solved.transpose() / power;
    }
    if (slopes != nullptr) {
      (*slopes)[last] += noise * w.trace() / 2;
      w = w.cwiseProduct(kernel);
      const Eigen::VectorXd sums = w.rowwise().sum();
      of_slots = x.cwiseProduct(w * x - sums.asDiagonal() * x).colwise().sum().transpose();
      for (Eigen::Index l = 0; l < of_slots.size(); ++l) (*slopes)[input_of(l)] += of_slots[l];
    }
    return sum + outputs * factor.matrixLLT().diagonal().array().log().sum();
  }

 private:
  // The parts of a complex input have one weight.
  [[nodiscard]] Eigen::Index input_of(Eigen::Index slot) const {
    return static_cast<Eigen::Index>(slots_[slot].input);
  }

  std::vector<Slot> slots_;
  Eigen::MatrixXd inputs_;
  std::vector<Eigen::VectorXd> outputs_;  // the targets of each that varies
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
  const auto dimension = static_cast<Eigen::Index>(samples.layout().inputs.size());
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
