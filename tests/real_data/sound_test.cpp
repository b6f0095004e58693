#include <speex/speex_echo.h>

#include <cmath>
#include <datasets/catalogue.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

namespace {

// The figures are those of the same equations in NumPy.
Ran check_sound(const std::string& suite, const std::map<std::string, double>& reductions,
                double within) {
  Ran ran = run_shipped_suite("sound/" + suite);
  for (const auto& figure : reductions) {
    CAPTURE(figure.first);
    CHECK(std::abs(ran.summary(figure.first).nmse_db.value_or(0) + figure.second) < within);
  }
  return ran;
}

// Over the second half of the recording, in frames of 128 with 1,024 taps.
double erle_of_speex() {
  using namespace kafbench::datasets;
  const SharedTable table =
      open_catalogued(*std::ranges::find(catalogue(), "room-echo", &CatalogueEntry::name),
                      default_data_directory(), {}, false)
          .table(0);
  std::array<std::vector<spx_int16_t>, 2> sound;
  for (std::size_t i = 0; i < sound.size(); ++i) {
    for (const double value : table->columns[i].values)
      sound[i].push_back(static_cast<spx_int16_t>(32768 * value));
  }
  const std::unique_ptr<SpeexEchoState, decltype(&speex_echo_state_destroy)> peer(
      speex_echo_state_init(128, 1024), speex_echo_state_destroy);
  int rate = table->sample_rate;
  speex_echo_ctl(peer.get(), SPEEX_ECHO_SET_SAMPLING_RATE, &rate);
  double heard = 0;
  double left = 0;
  std::array<spx_int16_t, 128> frame{};
  for (std::size_t n = 0; n + frame.size() <= table->rows(); n += frame.size()) {
    speex_echo_cancellation(peer.get(), &sound[1][n], &sound[0][n], frame.data());
    for (std::size_t i = 0; i < frame.size() && 2 * n >= table->rows(); ++i) {
      heard += std::pow(sound[1][n + i], 2);
      left += std::pow(frame[i], 2);
    }
  }
  return 10 * std::log10(heard / left);
}

}  // namespace

TEST_CASE("the cancellers take off a room's echo, and fdaf with its defaults more than SpeexDSP") {
  const Ran ran =
      check_sound("echo.toml", {{"NLMS", 19.4}, {"FDAF", 22}, {"Kalman FDAF", 19.4}}, 0.1);
  const double speex = erle_of_speex();
  CHECK(std::abs(speex - 11.3) < 1);
  CHECK(-ran.summary("FDAF, defaults").nmse_db.value_or(0) > speex);
}

TEST_CASE("in double talk the Kalman update holds on, and NLMS does not") {
  check_sound("double-talk.toml", {{"Kalman FDAF", 12}, {"NLMS", 1.5}}, 0.1);
}

TEST_CASE("filtered-x quiets a hum through measured paths, in the mean of ten runs") {
  const Ran ran = check_sound("noise-control.toml", {{"FxNLMS", 8.8}}, 1);
  CHECK(ran.entry("FxNLMS").runs.size() == 10);
  CHECK(ran.results.datasets[0].credit.starts_with("acoustic-paths: From Multichannel_FxLMS"));
}

TEST_CASE("on a sparse path ipnlms converges sooner than nlms, and za-lms ends lower") {
  const Ran ran = run_shipped_suite("sound/sparse-path.toml");
  const auto& edges = ran.results.datasets[0].bin_edges;
  const auto early = std::ranges::lower_bound(edges, 1500) - edges.begin();
  CHECK(ran.entry("IPNLMS").mse_curve[early] < ran.entry("NLMS").mse_curve[early] / 4);
  CHECK(ran.rmse("ZA-LMS") < 0.9 * ran.rmse("NLMS"));
  CHECK(ran.rmse("RZA-LMS") < ran.rmse("ZA-LMS"));
}
