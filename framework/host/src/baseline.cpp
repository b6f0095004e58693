#include <fmt/format.h>

#include <host/baseline.hpp>

#include "joined_state.hpp"

namespace kafbench::host {
namespace {

class Baseline final : public Model {
 public:
  Baseline(Blueprint blueprint, const Shape& shape)
      : blueprint_(std::move(blueprint)), shape_(shape), any_input_(shape.dimension) {
    part_for(shape.series - 1);
  }

  void learn(const Lesson& lesson) override {
    std::span<const Passing> passings = lesson.passings;
    std::size_t done = 0;
    try {
      while (true) {
        for (; !passings.empty() && passings[0].before <= done; passings = passings.subspan(1))
          pass(passings[0]);
        if (done == lesson.predictions.size()) break;
        done += answer(lesson, done, passings);
      }
    } catch (const ModelLost&) {
      throw;
    } catch (const ModelError& error) {
      throw ModelError(error.what(), done + error.sample(), error.refused());
    }
    if (const auto size = lesson.atoms.empty() ? std::nullopt : atoms())
      std::ranges::fill(lesson.atoms, static_cast<double>(*size));
  }

  [[nodiscard]] bool follows_rows() const override { return true; }
  [[nodiscard]] bool answers_out_of_turn() const override {
    return blueprint_.role == Role::baseline && !counts_rows_ && parts_.size() == 1;
  }

  // Samples that come without a place are taken for those of the first series.
  void predict(std::span<const double> inputs, std::span<double> predictions) override {
    first().predict(inputs, predictions);
  }
  void process(std::span<const double> inputs, std::span<const double> targets,
               std::span<double> predictions) override {
    first().process(inputs, targets, predictions);
  }
  [[nodiscard]] bool has_variance() const override { return first().has_variance(); }
  void predict_variance(std::span<const double> inputs, std::span<double> variances) override {
    first().predict_variance(inputs, variances);
  }
  void atom_values(std::span<const double> inputs, std::span<double> values) override {
    first().atom_values(inputs, values);
  }
  std::vector<double> metric() override { return first().metric(); }
  [[nodiscard]] std::optional<std::size_t> atoms() const override { return first().atoms(); }
  [[nodiscard]] std::optional<double> multiplications_at(std::size_t atoms) const override {
    return first().multiplications_at(atoms);
  }

  [[nodiscard]] Effort effort() const override {
    Effort all;
    for (const Part& part : parts_) {
      const Effort own = part.model->effort();
      all = {all.steps + own.steps, all.nanoseconds + own.nanoseconds};
    }
    return all;
  }
  std::optional<std::size_t> bytes() override { return sum<std::size_t>(&Model::bytes); }
  [[nodiscard]] std::optional<double> total_multiplications() const override {
    return sum<double>(&Model::total_multiplications);
  }

  std::string save() override {
    std::string state;
    for (const Part& part : parts_) state += baseline_part(part.next_row, part.model->save());
    return state;
  }

  void load(std::string_view state) override {
    parts_.clear();
    while (!state.empty()) {
      const std::size_t next_row = take_number(state);
      add_part(next_row, take_part(state));
    }
    part_for(0);
  }

 private:
  struct Part {
    std::unique_ptr<Model> model;
    std::size_t next_row = 0;
  };

  [[nodiscard]] Model& first() const { return *parts_[0].model; }

  template <class Number>
  [[nodiscard]] std::optional<Number> sum(auto figure) const {
    Number all = 0;
    for (const Part& part : parts_) {
      const std::optional<Number> own = (*part.model.*figure)();
      if (!own) return std::nullopt;
      all += *own;
    }
    return all;
  }

  void add_part(std::size_t next_row, std::string_view state) {
    auto model = blueprint_.plugin->create(blueprint_.values, shape_.dimension, blueprint_.seed);
    if (!state.empty()) model->load(state);
    counts_rows_ = model->start_clock(shape_.rows_ahead);
    parts_.push_back({std::move(model), next_row});
  }

  Part& part_for(std::size_t series) {
    while (parts_.size() <= series) add_part(0, {});
    return parts_[series];
  }

  // Its model, once it has been told of the rows that it does not learn.
  Part& part_at(const Place& place) {
    Part& part = part_for(place.series);
    for (; counts_rows_ && part.next_row < place.passed; ++part.next_row) part.model->skip_row();
    part.next_row = place.passed;
    return part;
  }

  [[nodiscard]] bool learns(const Passing& passing) const {
    return passing.is_taught || blueprint_.role == Role::follower;
  }

  void pass(const Passing& passing) {
    if (!learns(passing)) return;
    Part& part = part_at({passing.series, passing.row});
    part.model->learn({.taught = any_input_, .targets = {&passing.target, 1}});
    ++part.next_row;
  }

  // Makes the next prediction. Mostly each row is learned right after its own, and then it takes
  // all such steps at once, and their passings too. Returns how many predictions it made.
  std::size_t answer(const Lesson& lesson, std::size_t first, std::span<const Passing>& passings) {
    const Place start = lesson.places[first];
    targets_.clear();
    for (std::size_t n = first; shape_.rows_ahead == 1 && n < lesson.predictions.size(); ++n) {
      const Place next{start.series, start.passed + targets_.size()};
      if (passings.empty() || lesson.places[n] != next || passings[0].before != n + 1 ||
          Place{passings[0].series, passings[0].row} != next || !learns(passings[0]))
        break;
      targets_.push_back(passings[0].target);
      passings = passings.subspan(1);
    }
    const std::size_t count = std::max<std::size_t>(targets_.size(), 1);
    Lesson own = Lesson::in_step(lesson.asked.subspan(first * shape_.dimension), targets_,
                                 lesson.predictions.subspan(first, count));
    if (!lesson.variances.empty()) own.variances = lesson.variances.subspan(first, count);
    Part& part = part_at(start);
    part.model->learn(own);
    part.next_row += targets_.size();
    return count;
  }

  Blueprint blueprint_;
  Shape shape_;
  std::vector<Part> parts_;   // for each series
  bool counts_rows_ = false;  // see Model::start_clock
  std::vector<double> any_input_;
  std::vector<double> targets_;
};

}  // namespace

std::unique_ptr<Model> make_baseline(const Blueprint& blueprint, const Shape& shape) {
  return std::make_unique<Baseline>(blueprint, shape);
}

std::string baseline_part(std::size_t next_row, std::string_view state) {
  return fmt::format("{} {}\n", next_row, state.size()).append(state);
}

}  // namespace kafbench::host
