// A suite that has been checked against its plugins and its data. docs/suites.md gives the file.
#pragma once

#include <datasets/generators.hpp>
#include <datasets/samples.hpp>
#include <host/registry.hpp>

namespace kafbench::suite {

/// The message starts with the file and the line, and says how to mend it.
class SuiteError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A score from the literature. It has an RMSE, an MSE in decibels, or both.
struct Published {
  std::string label;
  std::string source;
  std::optional<double> rmse;
  std::optional<double> rmse_std;
  std::optional<double> mse_db;
};

/// An algorithm on one dataset.
struct Algorithm {
  std::string label;
  const host::Plugin* plugin;
  host::GivenValues given;
  datasets::Layout layout;
  std::optional<Published> published;

  /// The name of a parameter that follows the data's scale, if there is one.
  [[nodiscard]] std::optional<std::string> scaled_parameter() const;
};

struct Dataset {
  std::string label;
  datasets::Source source;
  std::map<std::string, std::string> origin;  ///< name, file, sheet or generator
  datasets::GeneratorSettings generator_settings;
  std::vector<std::string> column_names;

  datasets::Layout layout;  ///< for the algorithms that do not have their own
  bool zero_padded = false;
  std::shared_ptr<const datasets::Rows> rows;  ///< those that every algorithm can use
  std::size_t incomplete = 0;                  ///< rows left out for a missing value
  std::size_t unscored = 0;                    ///< the samples that are skipped, or trained on

  std::vector<Algorithm> algorithms;
  std::vector<Published> references;
  std::vector<std::string> notes;  ///< what the user should know of how the suite was read
};

struct Protocol {
  enum class Kind { online, holdout, five_by_two };

  Kind kind = Kind::online;
  std::size_t repetitions = 1;

  [[nodiscard]] const char* name() const;
  [[nodiscard]] std::size_t runs() const {
    return repetitions * (kind == Kind::five_by_two ? 10 : 1);
  }
};

struct Suite {
  std::string file_name;
  std::string text;
  std::string title;
  std::string description;
  std::uint64_t seed = 1;
  Protocol protocol;
  std::vector<Dataset> datasets;
};

/// Reads a suite and its data. It points into `plugins`. Throws SuiteError.
Suite load(const std::filesystem::path& file, const host::Registry& plugins,
           const std::filesystem::path& data_directory);

}  // namespace kafbench::suite
