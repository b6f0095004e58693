#include <fmt/format.h>

#include <future>

#include "exercise.hpp"

namespace kafbench::conformance {
namespace {

Finding check_repeats(const host::Plugin& plugin) {
  const Stream stream;
  const Predictions first = learn_all(plugin, stream);
  require_same(learn_all(plugin, stream), first, "In a second run with the same seed");
  return {};
}

Finding check_blocks(const host::Plugin& plugin) {
  const Stream stream;
  const Predictions whole = learn_all(plugin, stream);
  for (const std::size_t block : {1, 7, 64}) {
    const auto model = make_model(plugin);
    require_same(learn(*model, stream, 0, length, block), whole,
                 fmt::format("In blocks of {}", block));
  }
  return {};
}

Finding check_predict(const host::Plugin& plugin) {
  const Stream stream;
  const Stream others(2, 5);
  const auto undisturbed = make_model(plugin);
  const Predictions expected = learn(*undisturbed, stream, 0, length, 1);
  const auto model = make_model(plugin);
  for (std::size_t n = 0; n < length; ++n) {
    Predictions asked(1);
    model->predict(stream.inputs_from(n), asked);
    // Last, so that a step which leans on the latest predict() is caught.
    Predictions elsewhere(others.targets.size());
    model->predict(others.inputs, elsewhere);
    if (plugin.offers().variance) model->predict_variance(others.inputs, elsewhere);
    require_same(learn(*model, stream, n, n + 1), expected,
                 "With calls of predict between the steps", n);
    require_same(asked, expected, "From predict in place of process", n);
  }
  return {};
}

Finding check_no_peeking(const host::Plugin& plugin) {
  const Predictions expected = learn_all(plugin, Stream());
  for (const std::size_t first_changed : {0, 1, 2, 17, 100, 257, 399}) {
    Stream changed;
    for (std::size_t n = first_changed; n < length; ++n) changed.targets[n] += 10;
    const Predictions found = learn_all(plugin, changed);
    require_same(std::span(found).first(first_changed + 1), expected,
                 fmt::format("With other targets from sample {} on", first_changed));
  }
  return {};
}

Finding check_independence(const host::Plugin& plugin) {
  const Stream stream;
  const Stream other_stream(2);
  const auto alone = make_model(plugin);
  const Predictions expected = learn(*alone, stream, 0, length, 1);
  const auto model = make_model(plugin);
  const auto other = make_model(plugin, 3, 2);
  for (std::size_t n = 0; n < length; ++n) {
    learn(*other, other_stream, n, n + 1);
    require_same(learn(*model, stream, n, n + 1), expected, "Taking turns with another instance",
                 n);
  }

  // A shared buffer shows only when two threads are in it at once.
  const auto repeat = [&](const Stream& own, const Predictions& wanted) {
    const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(100);
    while (std::chrono::steady_clock::now() < end)
      require_same(learn_all(plugin, own), wanted, "Beside another instance on another thread");
  };
  const Predictions whole = learn_all(plugin, stream);
  auto rival =
      std::async(std::launch::async, repeat, other_stream, learn_all(plugin, other_stream));
  repeat(stream, whole);
  rival.get();
  return {};
}

Finding check_saving(const host::Plugin& plugin) {
  if (!plugin.offers().state) return {Finding::Verdict::not_offered, plugin.why_unsaved() + '.'};
  const Stream stream;
  for (const std::size_t stop : {0, 1, 5, 250}) {
    const auto unbroken = make_model(plugin);
    Predictions expected = learn(*unbroken, stream, 0, stop);
    const Predictions rest = learn(*unbroken, stream, stop, length);
    expected.insert(expected.end(), rest.begin(), rest.end());

    const auto saver = make_model(plugin);
    learn(*saver, stream, 0, stop);
    const auto loader = make_model(plugin);
    loader->load(saver->save());
    require_same(learn(*saver, stream, stop, length), expected,
                 fmt::format("After saving at sample {}", stop), stop);
    require_same(learn(*loader, stream, stop, length), expected,
                 fmt::format("After loading what was saved at sample {}", stop), stop);
  }
  return {};
}

}  // namespace

const std::vector<Check>& checks() {
  static const std::vector<Check> all{
      {"repeats", "Results repeat for a seed", check_repeats},
      {"blocks", "Results do not depend on the size of the blocks", check_blocks},
      {"predict", "predict agrees with process, and changes nothing", check_predict},
      {"no-peeking", "No prediction depends on its own target or a later one", check_no_peeking},
      {"independence", "Instances share nothing", check_independence},
      {"ranges", "The ends of each declared range work", check_ranges},
      {"saving", "Saving and loading continues exactly", check_saving},
      {"hard-inputs", "Constant, repeated and huge inputs give finite output", check_hard_inputs}};
  return all;
}

}  // namespace kafbench::conformance
