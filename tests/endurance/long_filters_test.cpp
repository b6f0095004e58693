// Long filters, which have arithmetic of their own, on a signal that comes and goes.
#include "support/checks.hpp"
#include "support/plugins.hpp"

using namespace kafbench::test;

TEST_CASE("hardship: a million samples with silences and whispers leave a long filter no worse") {
  constexpr std::size_t taps = 40;
  const Stream loud = line_stream(10'000, taps);
  const auto times = [&](double factor) {
    Stream stream = loud;
    for (double& value : stream.inputs) value *= factor;
    for (double& value : stream.targets) value *= factor;
    return stream;
  };
  const std::vector<Stream> turns{times(1e-7), times(0), times(0), loud};
  const std::vector<std::pair<std::string, Settings>> filters{
      {"nlms", {}},
      {"apa", {}},
      {"rls", {{"forgetting", 0.999}}},
      {"sign-lms", {}},
      {"lmp", {{"normalized", 1}}},
      {"vss-lms", {}},
      {"gngd", {}},
      {"ipnlms", {}},
      {"za-lms", {}},
      {"fdaf", {}},
      {"fdaf", {{"update", "kalman"}}},
      {"filtered-x", {{"secondary_path", {0, 1, 0.3}}, {"step", 0.1}}}};
  for (const auto& filter : filters) {
    CAPTURE(filter.first);
    const auto model = make_model(filter.first, filter.second, taps, 4);
    const auto error = [&] { return normalised_error(loud, process(*model, loud), 2000); };
    process(*model, loud);
    const double early = error();
    for (std::size_t i = 0; i < 99; ++i) process(*model, turns[i % turns.size()]);
    process(*model, loud);
    // No causal filter can undo that path's delay.
    CHECK(early < (filter.first == "filtered-x" ? 1.1 : 0.01));
    CHECK(error() < 1.2 * early);
  }
}
