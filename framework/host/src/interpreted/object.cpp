#include "object.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "stretches.hpp"

namespace kafbench::host {
namespace {

double as_number(std::size_t count) { return static_cast<double>(count); }

std::optional<std::size_t> as_count(double number) {
  return number >= 0 && number < 0x1p53 ? std::optional(static_cast<std::size_t>(number))
                                        : std::nullopt;
}

class Object final : public Model {
 public:
  Object(std::shared_ptr<Interpreter> interpreter, const Recipe& recipe)
      : interpreter_(std::move(interpreter)), form_(recipe.form), offers_(recipe.offers) {
    // NumPy's and Octave's seeds have 32 bits.
    const std::array numbers{as_number(form_.length()), as_number(recipe.seed & UINT32_MAX),
                             recipe.is_rehearsal ? 1.0 : 0.0, form_.is_complex ? 1.0 : 0.0};
    const Reply reply = interpreter_->ask(Request::create, numbers, recipe.arguments);
    slot_ = reply.numbers.at(0);
    offers_.variance = reply.numbers.at(1) != 0;
    offers_.advance = reply.numbers.at(2) != 0;
    ++interpreter_->state().uses;
  }

  ~Object() override {
    if (interpreter_->state().is_spent || interpreter_->state().supervision.has_ended) return;
    try {
      if (ask(Request::drop).numbers.at(0) != 0) interpreter_->state().has_traces = true;
      --interpreter_->state().uses;
    } catch (const std::exception&) {
      interpreter_->state().is_spent = true;
    }
  }

  void predict(std::span<const double> inputs, std::span<double> predictions) override {
    run({.asked = inputs, .predictions = predictions, .outputs = form_.outputs});
  }

  void predict_variance(std::span<const double> inputs, std::span<double> variances) override {
    std::vector<double> unused(variances.size());
    run({.asked = inputs, .predictions = unused, .variances = variances, .outputs = form_.outputs});
  }

  void process(std::span<const double> inputs, std::span<const double> targets,
               std::span<double> predictions) override {
    run(Lesson::in_step(inputs, targets.first(predictions.size()), predictions, form_.outputs));
  }

  void learn(const Lesson& lesson) override {
    Lesson marked = lesson;
    if (!offers_.dictionary) marked.marks = {};
    // Multiplications are counted at the dictionary's size after each step.
    const Stretches stretches =
        cut_into_stretches(marked, offers_.dictionary && offers_.complexity);
    const double seconds = run(marked, stretches);
    if (!lesson.targets.empty()) effort_.nanoseconds += 1e9 * seconds;
    effort_.steps += lesson.taught_count();
    for (std::size_t i = 0; offers_.complexity && i < sizes_.size(); ++i) {
      if (stretches.all[i].learns)
        steps_at_size_[as_count(sizes_[i]).value_or(0)] += stretches.all[i].steps;
    }
  }

  [[nodiscard]] Effort effort() const override { return effort_; }
  [[nodiscard]] bool has_variance() const override { return offers_.variance; }
  [[nodiscard]] bool keeps_own_past() const override { return offers_.advance; }

  std::string save() override { return ask(Request::save).text; }
  void load(std::string_view state) override {
    interpreter_->ask(Request::load, {&slot_, 1}, state);
  }

  [[nodiscard]] std::optional<std::size_t> atoms() const override {
    return offers_.dictionary ? as_count(ask(Request::atoms).numbers.at(0)) : std::nullopt;
  }

  // To pickle a tree can take a tenth as long as to grow it, and would not show what it holds.
  std::optional<std::size_t> bytes() override { return std::nullopt; }

  [[nodiscard]] std::optional<double> total_multiplications() const override {
    if (!offers_.complexity) return std::nullopt;
    std::vector<double> request{slot_};
    for (const auto& [size, steps] : steps_at_size_) request.push_back(as_number(size));
    const std::vector<double> counts = interpreter_->ask(Request::count, request).numbers;
    double total = 0;
    std::size_t i = 0;
    for (const auto& [size, steps] : steps_at_size_) total += as_number(steps) * counts.at(i++);
    return total;
  }

  [[nodiscard]] std::optional<double> multiplications_at(std::size_t atoms) const override {
    if (!offers_.complexity) return std::nullopt;
    return interpreter_->ask(Request::count, std::array{slot_, as_number(atoms)}).numbers.at(0);
  }

 private:
  [[nodiscard]] Reply ask(Request request) const { return interpreter_->ask(request, {&slot_, 1}); }

  void run(const Lesson& lesson) { run(lesson, cut_into_stretches(lesson, false)); }

  // Returns the processor's seconds.
  double run(const Lesson& lesson, const Stretches& stretches) {
    const std::size_t count = lesson.asked_count();
    const std::size_t taught = lesson.taught_count();
    std::vector<double> request{slot_,
                                as_number(count),
                                as_number(taught),
                                lesson.variances.empty() ? 0.0 : 1.0,
                                as_number(stretches.all.size()),
                                lesson.is_frozen ? 1.0 : 0.0};
    for (const auto& [steps, predicts, learns, is_marked] : stretches.all)
      request.insert(request.end(), {as_number(steps), predicts ? 1.0 : 0.0, learns ? 1.0 : 0.0,
                                     is_marked ? 1.0 : 0.0});
    for (const std::span<const double> part :
         {lesson.targets, lesson.taught.first(lesson.is_in_step() ? 0 : taught * form_.dimension),
          lesson.asked.first(count * form_.dimension)})
      request.insert(request.end(), part.begin(), part.end());

    const Reply reply = interpreter_->send(Request::run, request);
    sizes_.resize(stretches.all.size());
    const std::span variances = lesson.variances.first(lesson.variances.size() / form_.parts());
    if (reply.numbers.size() != 3 + lesson.predictions.size() + variances.size() + sizes_.size())
      throw ModelLost(reply.text);
    if (!variances.empty()) offers_.variance = reply.numbers[2] != 0;
    const double* next = reply.numbers.data() + 3;
    for (const std::span<double> part : {lesson.predictions, variances, std::span(sizes_)}) {
      std::copy_n(next, part.size(), part.begin());
      next += part.size();
    }
    if (form_.is_complex) halve_between_parts(lesson.variances);
    for (std::size_t i = 0; i < stretches.marks.size(); ++i)
      lesson.atoms[i] = sizes_[stretches.marks[i]];
    reply.check(std::min(as_count(reply.numbers[0]).value_or(0), count - 1));
    return reply.numbers[1];
  }

  std::shared_ptr<Interpreter> interpreter_;
  Form form_;
  Offers offers_;
  double slot_ = 0;
  Effort effort_;
  std::vector<double> sizes_;  // of the dictionary, after each stretch of the last run
  std::map<std::size_t, std::size_t> steps_at_size_;
};

}  // namespace

std::unique_ptr<Model> create_object(std::shared_ptr<Interpreter> interpreter,
                                     const Recipe& recipe) {
  return std::make_unique<Object>(std::move(interpreter), recipe);
}

}  // namespace kafbench::host
