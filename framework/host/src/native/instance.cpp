#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <utility>

#include "native.hpp"
#include "stopwatch.hpp"

namespace kafbench::host {
namespace {

// Runs one call on a block of `count` samples.
template <class Call>
void checked(std::size_t count, const Call& call) {
  kafbench_error error{};
  kafbench_status status = KAFBENCH_OK;
  try {
    status = call(&error);
  } catch (const std::exception& escaped) {  // against the rules, but no reason to lose the others
    throw ModelError(escaped.what(), 0, false);
  } catch (...) {
    throw ModelError("an exception of unknown type", 0, false);
  }
  if (status == KAFBENCH_OK) return;
  const std::string message(error.message, strnlen(error.message, sizeof error.message));
  throw ModelError(message.empty() ? "the plugin gave no reason" : message,
                   std::min(error.sample, std::max<std::size_t>(count, 1) - 1),
                   status == KAFBENCH_REFUSED);
}

class Instance final : public Model {
 public:
  Instance(const kafbench_plugin& table, const Extensions& extensions, const Values& values,
           const Form& form, std::uint64_t seed)
      : table_(table),
        extensions_(extensions),
        form_(form),
        blind_(form.outputs),
        instance_(nullptr, table.destroy) {
    std::vector<kafbench_value> plain;
    for (const Value& value : values) plain.push_back({value.data(), value.size()});
    const kafbench_config config{form.length(), seed, plain.data()};
    kafbench_instance* instance = nullptr;
    checked(0, [&](kafbench_error* error) {
      return form.targets() > 1
                 ? extensions.outputs->create(&config, form.targets(), &instance, error)
                 : table.create(&config, &instance, error);
    });
    instance_.reset(instance);
  }

  void predict(std::span<const double> inputs, std::span<double> predictions) override {
    const std::size_t count = samples_in(predictions);
    checked(count, [&](kafbench_error* error) {
      return table_.predict(instance_.get(), inputs.data(), count, predictions.data(), error);
    });
  }

  void process(std::span<const double> inputs, std::span<const double> targets,
               std::span<double> predictions) override {
    process_by(table_.process, inputs, targets, predictions);
  }

  void learn(const Lesson& lesson) override {
    done_ = taught_ = 0;
    try {
      teach_up_to(lesson.known_before(0), lesson);
      for (std::size_t i = 0; i < lesson.marks.size(); ++i) {
        run_up_to(lesson.marks[i], lesson);
        if (const auto count = atoms()) lesson.atoms[i] = static_cast<double>(*count);
      }
      run_up_to(lesson.asked_count(), lesson);
    } catch (const ModelError& error) {
      throw ModelError(error.what(), done_ + error.sample(), error.refused());
    }
  }

  [[nodiscard]] Effort effort() const override { return {steps_, stopwatch_.nanoseconds()}; }

  [[nodiscard]] bool has_variance() const override { return extensions_.variance != nullptr; }

  [[nodiscard]] bool reads_lines() const override { return extensions_.delay_line != nullptr; }
  [[nodiscard]] bool keeps_own_past() const override { return extensions_.advance != nullptr; }

  void predict_variance(std::span<const double> inputs, std::span<double> variances) override {
    const std::size_t count = samples_in(variances);
    checked(count, [&](kafbench_error* error) {
      return extensions_.variance->predict_variance(instance_.get(), inputs.data(), count,
                                                    variances.data(), error);
    });
    if (form_.is_complex) halve_between_parts(variances);
  }

  void atom_values(std::span<const double> inputs, std::span<double> values) override {
    const std::size_t count = values.size() / atoms().value_or(1);
    checked(count, [&](kafbench_error* error) {
      return extensions_.geometry->atom_values(instance_.get(), inputs.data(), count, values.data(),
                                               error);
    });
  }

  std::vector<double> metric() override {
    const std::size_t size = atoms().value_or(0);
    std::vector<double> entries(size * size);
    checked(0, [&](kafbench_error* error) {
      return extensions_.geometry->metric(instance_.get(), entries.data(), error);
    });
    return entries;
  }

  bool start_clock(std::size_t rows_ahead) override {
    return extensions_.clock != nullptr &&
           extensions_.clock->start(instance_.get(), rows_ahead) != 0;
  }
  void skip_row() override { extensions_.clock->skip(instance_.get()); }

  std::string save() override {
    std::string state;
    state.resize(save_into(state));
    if (save_into(state) != state.size())
      throw ModelError("the size of its state changed between two calls", 0, false);
    return state;
  }

  void load(std::string_view state) override {
    checked(0, [&](kafbench_error* error) {
      return extensions_.state->load(instance_.get(), state.data(), state.size(), error);
    });
  }

  [[nodiscard]] std::optional<std::size_t> atoms() const override {
    const auto* extension = extensions_.dictionary;
    return extension != nullptr ? std::optional(extension->atoms(instance_.get())) : std::nullopt;
  }

  std::optional<std::size_t> bytes() override {
    if (const auto* memory = extensions_.memory) return memory->bytes(instance_.get());
    if (extensions_.state == nullptr) return std::nullopt;
    std::string none;
    return save_into(none);
  }

  [[nodiscard]] std::optional<double> total_multiplications() const override {
    const auto* extension = extensions_.complexity;
    return extension != nullptr ? std::optional(extension->total(instance_.get())) : std::nullopt;
  }

  [[nodiscard]] std::optional<double> multiplications_at(std::size_t atoms) const override {
    const auto* extension = extensions_.complexity;
    return extension != nullptr ? std::optional(extension->at_size(instance_.get(), atoms))
                                : std::nullopt;
  }

 private:
  [[nodiscard]] std::size_t samples_in(std::span<const double> outputs) const {
    return form_.outputs == 1 ? outputs.size() : outputs.size() / form_.outputs;
  }

  template <class Number>
  [[nodiscard]] std::span<Number> of_samples(std::span<Number> outputs, std::size_t first,
                                             std::size_t count) const {
    return outputs.subspan(first * form_.outputs, count * form_.outputs);
  }

  // The inputs of so many samples, from the one called `first`, among those that a lesson asks or
  // teaches. On a delay line that is their part of the signal.
  [[nodiscard]] std::span<const double> inputs_of(const Lesson& lesson, std::span<const double> all,
                                                  std::size_t first, std::size_t count) const {
    if (!lesson.is_on_line) return all.subspan(first * form_.dimension);
    return all.first(all.size() - first * form_.parts())
        .last(form_.dimension + (count - 1) * form_.parts());
  }

  // Returns the length of the state, which it writes if there is room.
  std::size_t save_into(std::span<char> state) {
    std::size_t size = 0;
    checked(0, [&](kafbench_error* error) {
      return extensions_.state->save(instance_.get(), state.data(), state.size(), &size, error);
    });
    return size;
  }

  // So many predictions, and what is learned before the next.
  void run_up_to(std::size_t end, const Lesson& lesson) {
    if (lesson.is_in_step()) return step_up_to(end, lesson);
    const bool advances = lesson.is_frozen && keeps_own_past();
    while (done_ < end) {
      const bool is_alone = advances || lesson.is_on_line;
      std::size_t stop = lesson.targets.empty() && !is_alone ? end : done_ + 1;
      while (!is_alone && stop < end && lesson.known_before(stop) == taught_) ++stop;
      const std::span inputs = inputs_of(lesson, lesson.asked, done_, stop - done_);
      predict(inputs, of_samples(lesson.predictions, done_, stop - done_));
      if (!lesson.variances.empty())
        predict_variance(inputs, of_samples(lesson.variances, done_, stop - done_));
      if (advances) advance(inputs);
      done_ = stop - 1;  // a failure to learn counts against the last prediction
      teach_up_to(lesson.known_before(stop), lesson);
      done_ = stop;
    }
  }

  void advance(std::span<const double> input) {
    checked(1, [&](kafbench_error* error) {
      return extensions_.advance->advance(instance_.get(), input.data(), error);
    });
  }

  void teach_up_to(std::size_t end, const Lesson& lesson) try {
    const std::size_t first = std::exchange(taught_, end);
    if (first == end) return;
    unused_.resize((end - first) * form_.outputs);
    timed_process(lesson, inputs_of(lesson, lesson.taught, first, end - first),
                  of_samples(lesson.targets, first, end - first), unused_);
  } catch (const ModelError& error) {
    throw ModelError(error.what(), 0, error.refused());
  }

  void step_up_to(std::size_t end, const Lesson& lesson) {
    const std::size_t first = done_;
    if (first == end) return;
    std::ranges::fill(blind_, std::numeric_limits<double>::quiet_NaN());
    predict(inputs_of(lesson, lesson.asked, first, 1), blind_);
    const std::size_t stride = lesson.variances.empty() ? end - first : 1;
    for (; done_ < end; done_ += stride) {
      const std::span inputs = inputs_of(lesson, lesson.asked, done_, stride);
      if (!lesson.variances.empty())
        predict_variance(inputs, of_samples(lesson.variances, done_, 1));
      timed_process(lesson, inputs, of_samples(lesson.targets, done_, stride),
                    of_samples(lesson.predictions, done_, stride));
    }
    done_ = first;
    const std::span targets = of_samples(lesson.targets, first, 1);
    if (last_targets_.empty()) last_targets_.assign(targets.begin(), targets.end());
    for (std::size_t k = 0; k < form_.outputs; ++k)
      check_no_peeking(blind_[k], of_samples(lesson.predictions, first, 1)[k], targets[k],
                       std::exchange(last_targets_[k], of_samples(lesson.targets, end - 1, 1)[k]));
    done_ = end;
  }

  void process_by(decltype(kafbench_plugin::process) call, std::span<const double> inputs,
                  std::span<const double> targets, std::span<double> predictions) {
    const std::size_t count = samples_in(predictions);
    checked(count, [&](kafbench_error* error) {
      return call(instance_.get(), inputs.data(), targets.data(), count, predictions.data(), error);
    });
  }

  void timed_process(const Lesson& lesson, std::span<const double> inputs,
                     std::span<const double> targets, std::span<double> predictions) {
    const auto call = lesson.is_on_line ? extensions_.delay_line->process : table_.process;
    stopwatch_.time([&] { process_by(call, inputs, targets, predictions); });
    steps_ += samples_in(predictions);
  }

  // process() is handed the targets, so the first prediction of each block is checked against one
  // made without its target. The margin lets the two round differently. Beyond a double's own last
  // bits it rests on differences alone, so that a target far from 0 does not widen it.
  static void check_no_peeking(double blind, double prediction, double target, double last) {
    const double margin = 0.01 * std::abs(target - blind) + 1e-6 * std::abs(target - last) +
                          8 * std::numeric_limits<double>::epsilon() * std::abs(blind);
    if (std::isfinite(prediction) &&
        !(std::isfinite(blind) && std::abs(prediction - blind) <= margin))
      throw ModelError("its prediction changed once it had the target; see kafbench check-plugin",
                       0, false);
  }

  const kafbench_plugin& table_;
  Extensions extensions_;
  Form form_;
  std::vector<double> blind_;
  std::unique_ptr<kafbench_instance, void (*)(kafbench_instance*)> instance_;

  std::size_t done_ = 0;    // predictions of this lesson that earlier calls have finished
  std::size_t taught_ = 0;  // the same of its targets
  std::vector<double> unused_;
  std::size_t steps_ = 0;
  std::vector<double> last_targets_;  // of the block before
  Stopwatch stopwatch_;
};

}  // namespace

std::unique_ptr<Model> create_instance(const kafbench_plugin& table, const Extensions& extensions,
                                       const Values& values, const Form& form, std::uint64_t seed) {
  return std::make_unique<Instance>(table, extensions, values, form, seed);
}

Estimate call_estimator(const kafbench_ext_estimate& extension, const Values& values,
                        const std::vector<std::size_t>& free, const EstimationData& data,
                        std::uint64_t seed) {
  const std::size_t dimension = data.inputs.size() / data.targets.size();
  std::vector<kafbench_value> plain;
  for (const Value& value : values) plain.push_back({value.data(), value.size()});
  Estimate found{values};
  std::vector<kafbench_estimate> estimates(values.size());
  for (const std::size_t i : free) {
    found.values[i].resize(std::max(values[i].size(), dimension));
    estimates[i] = {found.values[i].data(), values[i].size()};
  }
  const kafbench_config config{dimension, seed, plain.data()};
  const kafbench_estimation request{data.inputs.data(), data.targets.data(), data.targets.size(),
                                    data.scale, estimates.data()};
  checked(0, [&](kafbench_error* error) {
    return extension.estimate(&config, &request, &found.objective, error);
  });
  for (const std::size_t i : free)
    found.values[i].resize(std::min(estimates[i].count, found.values[i].size()));
  return found;
}

}  // namespace kafbench::host
