#include <fmt/format.h>

#include <future>

#include "exercise.hpp"

namespace kafbench::conformance {
namespace {

Finding check_repeats(const Subject& subject) {
  const Stream stream(subject);
  const Predictions first = learn_all(subject, stream);
  require_same(learn_all(subject, stream), first, "In a second run with the same seed");
  return {};
}

Finding check_blocks(const Subject& subject) {
  const Stream stream(subject);
  const Predictions whole = learn_all(subject, stream);
  for (const std::size_t block : {1, 7, 64}) {
    const auto model = make_model(subject);
    require_same(learn(*model, stream, 0, length, block), whole,
                 fmt::format("In blocks of {}", block));
  }
  return {};
}

Finding check_predict(const Subject& subject) {
  const Stream stream(subject);
  const Stream others(subject, 2, 5);
  const auto undisturbed = make_model(subject);
  const Predictions expected = learn(*undisturbed, stream, 0, length, 1);
  const auto model = make_model(subject);
  for (std::size_t n = 0; n < length; ++n) {
    Predictions asked(subject.form, n, n + 1);
    model->predict(stream.inputs_from(n), asked.numbers);
    // Last, so that a step which leans on the latest predict() is caught.
    Predictions elsewhere(subject.form, 0, others.samples());
    model->predict(others.inputs, elsewhere.numbers);
    if (subject.plugin.offers().variance && model->has_variance())
      model->predict_variance(others.inputs, elsewhere.numbers);
    require_same(learn(*model, stream, n, n + 1), expected,
                 "With calls of predict between the steps");
    require_same(asked, expected, "From predict in place of process");
  }
  return {};
}

Finding check_no_peeking(const Subject& subject) {
  const Predictions expected = learn_all(subject, Stream(subject));
  for (const std::size_t first_changed : {0, 1, 2, 17, 100, 257, 399}) {
    Stream changed(subject);
    // By another amount for each output, since a difference of two may be what it peeks at.
    const std::size_t outputs = subject.form.outputs;
    for (std::size_t i = first_changed * outputs; i < changed.targets.size(); ++i)
      changed.targets[i] += static_cast<double>(10 + i % outputs);
    const Predictions found = learn_all(subject, changed);
    require_same(found.up_to(first_changed + 1), expected,
                 fmt::format("With other targets from sample {} on", first_changed));
  }
  return {};
}

Finding check_independence(const Subject& subject) {
  const Stream stream(subject);
  const Stream other_stream(subject, 2);
  const auto alone = make_model(subject);
  const Predictions expected = learn(*alone, stream, 0, length, 1);
  const auto model = make_model(subject);
  const auto other = make_model(subject, 3, 2);
  for (std::size_t n = 0; n < length; ++n) {
    learn(*other, other_stream, n, n + 1);
    require_same(learn(*model, stream, n, n + 1), expected, "Taking turns with another instance");
  }

  // A shared buffer shows only when two threads are in it at once.
  const auto repeat = [&](const Stream& own, const Predictions& wanted) {
    const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(100);
    while (std::chrono::steady_clock::now() < end)
      require_same(learn_all(subject, own), wanted, "Beside another instance on another thread");
  };
  const Predictions whole = learn_all(subject, stream);
  auto rival =
      std::async(std::launch::async, repeat, other_stream, learn_all(subject, other_stream));
  repeat(stream, whole);
  rival.get();
  return {};
}

Finding check_saving(const Subject& subject) {
  if (!subject.plugin.offers().state)
    return {Finding::Verdict::not_offered, subject.plugin.why_unsaved() + '.'};
  const Stream stream(subject);
  for (const std::size_t stop : {0, 1, 5, 250}) {
    const auto unbroken = make_model(subject);
    learn(*unbroken, stream, 0, stop);
    const Predictions expected = learn(*unbroken, stream, stop, length);

    const auto saver = make_model(subject);
    learn(*saver, stream, 0, stop);
    const auto loader = make_model(subject);
    loader->load(saver->save());
    require_same(learn(*saver, stream, stop, length), expected,
                 fmt::format("After saving at sample {}", stop));
    require_same(learn(*loader, stream, stop, length), expected,
                 fmt::format("After loading what was saved at sample {}", stop));
  }
  return {};
}

}  // namespace

std::vector<Check> checks_for(const Subject& subject) {
  const host::Form& form = subject.form;
  std::vector<Check> all{
      {"repeats", "Results repeat for a seed", check_repeats},
      {"blocks", "Results do not depend on the size of the blocks", check_blocks},
      {"predict", "predict agrees with process, and changes nothing", check_predict},
      {"no-peeking", "No prediction depends on its own target or a later one", check_no_peeking},
      {"independence", "Instances share nothing", check_independence},
      {"ranges", "The ends of each declared range work", check_ranges},
      {"saving", "Saving and loading continues exactly", check_saving},
      {"hard-inputs", "Constant, repeated and huge inputs give finite output", check_hard_inputs}};
  if (subject.plugin.offers().delay_line)
    all.push_back(
        {"delay-line", "A signal that is read in place gives what its lags do", check_delay_line});
  if (form.is_complex)
    all.push_back({"both-parts", "Imaginary parts count as real ones do", check_imaginary_parts});
  if (form.targets() > 1)
    all.push_back({"each-output", "Each output learns its own target", check_each_output});
  return all;
}

}  // namespace kafbench::conformance
