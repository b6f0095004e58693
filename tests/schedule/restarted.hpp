#pragma once

#include <datasets/files.hpp>
#include <deploy/forecaster.hpp>
#include <deploy/model_file.hpp>

#include "drawn_table.hpp"
#include "support/checks.hpp"
#include "support/plugins.hpp"
#include "support/suites.hpp"

namespace kafbench::test {

using Answers = std::vector<std::complex<double>>;  // for each target

/// A stream that can be saved and loaded again between any two rows.
class Restarted {
 public:
  explicit Restarted(const std::string& file)
      : plugin_(*shipped_plugins().find(deploy::plugin_in_model_file(file, "m"))) {
    load(file);
  }

  void restart() {
    forecaster_->set_format(parser_->format());
    load(deploy::to_model_file(model_->deployment()));
  }

  Answers take(const std::string& line) {
    Answers answers;
    parser_->parse(line, [&](std::span<const double> values) {
      forecaster_->set_format(parser_->format());
      reply = forecaster_->take(values);
      const std::span numbers = reply.predictions;
      for (const deploy::TargetState& target : model_->deployment().targets)
        answers.emplace_back(numbers[target.first],
                             target.parts == 2 ? numbers[target.first + 1] : 0);
    });
    return answers;
  }

  deploy::Reply reply;  ///< to the latest row

 private:
  void load(const std::string& file) {
    forecaster_.reset();
    model_ = std::make_unique<deploy::LiveModel>(deploy::from_model_file(file, plugin_, "m"));
    forecaster_ = std::make_unique<deploy::Forecaster>(*model_);
    const pipeline::Feed& feed = forecaster_->feed();
    parser_ = std::make_unique<datasets::RecordParser>(feed.format(), feed.columns(),
                                                       feed.target_columns());
  }

  const host::Plugin& plugin_;
  std::unique_ptr<deploy::LiveModel> model_;
  std::unique_ptr<deploy::Forecaster> forecaster_;
  std::unique_ptr<datasets::RecordParser> parser_;
};

inline std::string model_of_first(const DrawnTable& table, std::size_t rows) {
  const Scratch scratch;
  scratch.write("data.csv", table.csv_of({table.rows.begin(), table.rows.begin() + rows}));
  const Finished run =
      run_kafbench({"run", scratch.write("suite.toml", table.suite()), "--no-cache", "--jobs", "1",
                    "--out", scratch / "out", "--save-model", scratch / "m"});
  REQUIRE_MESSAGE(run.status == 0, run.err);
  return datasets::read_bytes(scratch / "m");
}

}  // namespace kafbench::test
