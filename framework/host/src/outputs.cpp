#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <host/outputs.hpp>
#include <limits>

#include "joined_state.hpp"

namespace kafbench::host {
namespace {

class Outputs final : public Model {
 public:
  Outputs(std::vector<std::unique_ptr<Model>> models, std::size_t parts)
      : models_(std::move(models)), parts_(parts), outputs_(parts * models_.size()) {}

  void predict(std::span<const double> inputs, std::span<double> predictions) override {
    for_each_model(predictions, [&](std::size_t k) { models_[k]->predict(inputs, answers_); });
  }

  void predict_variance(std::span<const double> inputs, std::span<double> variances) override {
    for_each_model(variances,
                   [&](std::size_t k) { models_[k]->predict_variance(inputs, answers_); });
  }

  void process(std::span<const double> inputs, std::span<const double> targets,
               std::span<double> predictions) override {
    for_each_model(predictions, [&](std::size_t k) {
      gather(targets.first(predictions.size()), k, targets_);
      models_[k]->process(inputs, targets_, answers_);
    });
  }

  void learn(const Lesson& lesson) override {
    for_each_model(lesson.predictions, [&](std::size_t k) {
      gather(lesson.targets, k, targets_);
      gather(lesson.passings, k, passings_);
      variances_.assign(lesson.variances.size() / models_.size(), unwritten);
      atoms_.assign(lesson.atoms.size(), unwritten);
      Lesson own = lesson;
      std::tie(own.targets, own.passings, own.predictions, own.variances, own.atoms, own.outputs) =
          std::tie(targets_, passings_, answers_, variances_, atoms_, parts_);
      models_[k]->learn(own);
      scatter(variances_, k, lesson.variances);
      for (std::size_t i = 0; i < atoms_.size(); ++i)
        lesson.atoms[i] = atoms_[i] + (k == 0 ? 0 : lesson.atoms[i]);
    });
  }

  [[nodiscard]] Effort effort() const override {
    Effort all{.steps = first().effort().steps};
    for (const auto& model : models_) all.nanoseconds += model->effort().nanoseconds;
    return all;
  }

  [[nodiscard]] bool follows_rows() const override { return first().follows_rows(); }
  [[nodiscard]] bool reads_lines() const override { return first().reads_lines(); }
  [[nodiscard]] bool answers_out_of_turn() const override { return first().answers_out_of_turn(); }
  [[nodiscard]] bool keeps_own_past() const override { return first().keeps_own_past(); }
  [[nodiscard]] bool abstains_from(std::size_t sample) const override {
    return std::ranges::any_of(models_,
                               [&](const auto& one) { return one->abstains_from(sample); });
  }
  [[nodiscard]] bool has_variance() const override {
    return std::ranges::all_of(models_, [](const auto& one) { return one->has_variance(); });
  }

  std::string save() override {
    std::string state;
    for (const auto& model : models_) {
      const std::string own = model->save();
      state += fmt::format("{}\n", own.size()) + own;
    }
    return state;
  }

  void load(std::string_view state) override {
    for (const auto& model : models_) model->load(take_part(state));
    if (!state.empty()) throw ModelError("its state is for more outputs", 0, false);
  }

  [[nodiscard]] std::optional<std::size_t> atoms() const override {
    return sum<std::size_t>(&Model::atoms);
  }
  std::optional<std::size_t> bytes() override { return sum<std::size_t>(&Model::bytes); }
  [[nodiscard]] std::optional<double> total_multiplications() const override {
    return sum<double>(&Model::total_multiplications);
  }
  // The atoms are those of all the models, shared out as evenly as they can be.
  [[nodiscard]] std::optional<double> multiplications_at(std::size_t atoms) const override {
    std::size_t rest = atoms;
    return sum<double>(
        [&](const Model& model) { return model.multiplications_at(rest++ / models_.size()); });
  }

 private:
  static constexpr double unwritten = std::numeric_limits<double>::quiet_NaN();

  [[nodiscard]] const Model& first() const { return *models_[0]; }

  // `call` leaves the answers of model k in answers_. Where one model fails the others still run,
  // since all the outputs before the failure must be valid.
  void for_each_model(std::span<double> all, const auto& call) {
    std::optional<ModelError> earliest;
    for (std::size_t k = 0; k < models_.size(); ++k) {
      answers_.assign(all.size() / models_.size(), unwritten);
      try {
        call(k);
      } catch (const ModelLost&) {
        throw;
      } catch (const ModelError& error) {
        if (!earliest || error.sample() < earliest->sample()) earliest = error;
      }
      scatter(answers_, k, all);
    }
    if (earliest) throw ModelError(earliest->what(), earliest->sample(), earliest->refused());
  }

  template <class Item>
  void gather(std::span<const Item> all, std::size_t k, std::vector<Item>& own) const {
    own.clear();
    for (std::size_t at = k * parts_; at < all.size(); at += outputs_) {
      for (std::size_t part = 0; part < parts_; ++part) own.push_back(all[at + part]);
    }
  }

  void scatter(std::span<const double> own, std::size_t k, std::span<double> all) const {
    for (std::size_t from = 0, to = k * parts_; from < own.size(); from += parts_, to += outputs_)
      std::copy_n(&own[from], parts_, &all[to]);
  }

  template <class Number>
  [[nodiscard]] std::optional<Number> sum(const auto& figure) const {
    Number all = 0;
    for (const auto& model : models_) {
      const std::optional<Number> own = std::invoke(figure, *model);
      if (!own) return std::nullopt;
      all += *own;
    }
    return all;
  }

  std::vector<std::unique_ptr<Model>> models_;
  std::size_t parts_;
  std::size_t outputs_;
  // One model's share of a call.
  std::vector<double> targets_;
  std::vector<Passing> passings_;
  std::vector<double> answers_;
  std::vector<double> variances_;
  std::vector<double> atoms_;
};

}  // namespace

std::unique_ptr<Model> join_outputs(std::vector<std::unique_ptr<Model>> models, std::size_t parts) {
  return std::make_unique<Outputs>(std::move(models), parts);
}

}  // namespace kafbench::host
