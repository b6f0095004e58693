// An algorithm, as the rest of the program knows it. Behind it is a shared library (native/), or a
// user's file in an interpreter (python/, octave/).
#pragma once

#include <filesystem>
#include <host/call.hpp>
#include <host/child.hpp>
#include <host/form.hpp>
#include <host/model.hpp>
#include <host/parameter.hpp>
#include <host/source.hpp>
#include <memory>

namespace kafbench::host {

/// Code that cannot be used as a plugin. The message names it and says why.
class LoadError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A plugin's optional abilities.
struct Offers {
  bool dictionary = false;
  bool complexity = false;
  bool memory = false;
  bool variance = false;
  bool geometry = false;
  bool state = false;
  bool advance = false;
  bool complex = false;  ///< it takes complex values itself
  bool delay_line = false;
};

/// What a plugin with a memory asks of its samples; see kafbench_ext_delay_line.
struct Needs {
  bool lags = false;
  bool turns = false;

  /// Whether they must be those of one real series, in their order.
  [[nodiscard]] bool order() const { return lags || turns; }
};

/// How a plugin can choose parameters from samples. It has no parameters if it cannot.
struct Estimator {
  std::string method;
  std::vector<std::size_t> parameters;
  std::size_t usual = 0;  ///< the first so many are estimated unless a suite names others
};

struct EstimationData {
  std::span<const double> inputs;
  std::span<const double> targets;
  double scale;
};

/// What a plugin has estimated.
struct Estimate {
  Values values;  ///< of all its parameters
  double objective = 0;
};

/// What a plugin says of itself, once that has been checked.
struct Declaration {
  std::string id;
  std::string version;
  std::string summary;
  std::string citation;
  std::string formula;  ///< for its multiplications; may be empty
  std::string complex_formula;
  Parameters parameters;
  bool accepts_missing = false;
  bool ignores_inputs = false;
  bool repeats_targets = false;
  std::string runtime;                ///< such as "Python 3.11.2, numpy 2.1.0"; empty for a library
  std::vector<std::string> cautions;  ///< sentences on what may not be as the user expects
  std::string family;
  std::string use_when;
  Estimator estimator;
  bool has_head_start = false;
  Needs needs;
};

/// A process that a plugin needs beside each worker, which is to say an interpreter.
///
/// Workers are short-lived forks, and an interpreter takes up to seconds to start. So the run keeps
/// the stations, and lends one to each worker that it starts.
class Station {
 public:
  virtual ~Station() = default;

  /// In the worker: waits until it is ready, and has the plugin's models made there.
  virtual void occupy(const Limits& limits) = 0;
  /// Whether it is idle, alive and fit for another trial.
  [[nodiscard]] virtual bool is_sound() const = 0;
};

/// It must outlive its models and its stations.
class Plugin {
 public:
  virtual ~Plugin() = default;

  /// Enough to open it again in another process.
  [[nodiscard]] const Source& source() const { return source_; }
  [[nodiscard]] Language language() const { return source_.language; }

  [[nodiscard]] const std::string& id() const { return declaration_.id; }
  [[nodiscard]] const std::string& version() const { return declaration_.version; }
  [[nodiscard]] const std::string& summary() const { return declaration_.summary; }
  [[nodiscard]] const std::string& citation() const { return declaration_.citation; }
  [[nodiscard]] const std::string& formula() const { return declaration_.formula; }
  /// That of its complex models, in real multiplications.
  [[nodiscard]] const std::string& complex_formula() const { return declaration_.complex_formula; }
  [[nodiscard]] const std::string& runtime() const { return declaration_.runtime; }
  [[nodiscard]] const std::vector<std::string>& cautions() const { return declaration_.cautions; }
  [[nodiscard]] const std::string& family() const { return declaration_.family; }
  [[nodiscard]] const std::string& use_when() const { return declaration_.use_when; }
  [[nodiscard]] const Estimator& estimator() const { return declaration_.estimator; }
  [[nodiscard]] const Parameters& parameters() const { return declaration_.parameters; }
  [[nodiscard]] bool accepts_missing() const { return declaration_.accepts_missing; }
  [[nodiscard]] bool ignores_inputs() const { return declaration_.ignores_inputs; }
  /// Its models are copies of an object of the user's, which may have learned already.
  [[nodiscard]] bool has_head_start() const { return declaration_.has_head_start; }
  [[nodiscard]] bool repeats_targets() const { return declaration_.repeats_targets; }
  [[nodiscard]] const Needs& needs() const { return declaration_.needs; }
  [[nodiscard]] virtual Offers offers() const = 0;
  /// For a plugin that does not offer its state.
  [[nodiscard]] virtual std::string why_unsaved() const {
    return id() + " does not offer saving and loading";
  }

  /// Null unless it is code that runs once over a whole signal, and so can create no model.
  [[nodiscard]] virtual const Call* call() const { return nullptr; }

  /// Whether it is given complex values as they are, and not as their real and imaginary parts.
  [[nodiscard]] bool takes_complex() const { return offers().complex && !ignores_inputs(); }
  /// What one of its models takes of such a sample: all the targets if it can, and else one.
  [[nodiscard]] Form form_of_one(Form whole) const {
    if (ignores_inputs() || !shares_outputs(whole.is_complex)) whole.outputs = whole.parts();
    return whole;
  }
  /// How many of its models share those targets.
  [[nodiscard]] std::size_t models_for(const Form& whole) const {
    return whole.outputs / form_of_one(whole).outputs;
  }

  /// `form` must be one that form_of_one() gives; Blueprint::make takes any. Throws ModelError.
  [[nodiscard]] virtual std::unique_ptr<Model> create(const Values& values, const Form& form,
                                                      std::uint64_t seed) const = 0;

  /// `values`, with those of the `free` parameters estimated. Throws ModelError.
  [[nodiscard]] virtual Estimate estimate(const Values& /*values*/,
                                          const std::vector<std::size_t>& /*free*/,
                                          const EstimationData& /*data*/,
                                          std::uint64_t /*seed*/) const {
    throw std::logic_error("it estimates no parameters");
  }

  /// Tries these settings out where nothing can harm this process. Returns why no trial with them
  /// could work, or else nothing. Any other failure is left for the trial to meet.
  ///
  /// An interpreted object shows some things only once it exists, so this may add to offers(),
  /// own_files() and source().
  [[nodiscard]] virtual std::string rehearse(const Values& values, const Form& form) const = 0;
  /// Lets go of what opening and rehearsing took.
  virtual void rest() const {}

  /// Null if it needs none. Throws std::system_error.
  [[nodiscard]] virtual std::unique_ptr<Station> start_station() const { return nullptr; }

  /// Its library, or the user's files that it runs.
  [[nodiscard]] virtual std::vector<std::filesystem::path> own_files() const = 0;
  /// A checksum of those, by which results tell two builds apart.
  [[nodiscard]] virtual std::string checksum() const = 0;
  /// What else decides its results: files such as the libraries that it needs, and any other facts.
  [[nodiscard]] virtual std::vector<std::filesystem::path> needed_files() const { return {}; }
  [[nodiscard]] virtual std::string circumstances() const { return ""; }
  /// What these values mean, where that depends on the suite as well as on the code.
  [[nodiscard]] virtual std::string meaning(const Values& /*values*/) const { return ""; }
  /// Why those may not account for what has run here, which then must not be cached. Empty if they
  /// do.
  [[nodiscard]] virtual std::string why_uncached() const = 0;

  /// Of a model with one target, by its formula, if that needs no model.
  [[nodiscard]] virtual std::optional<double> multiplications(const Form& /*form*/,
                                                              std::size_t /*atoms*/,
                                                              std::size_t /*update_size*/) const {
    return std::nullopt;
  }

  /// The instruction sets that it can use here, best first, and the one in use. Both are empty for
  /// a plugin that makes no such choice.
  [[nodiscard]] virtual std::vector<std::string> instruction_sets() const { return {}; }
  [[nodiscard]] virtual std::string instruction_set() const { return ""; }
  /// Only while it has no model. Throws std::invalid_argument for a set that it cannot use.
  virtual void pin_instruction_set(std::string_view /*name*/) const {}

 protected:
  [[nodiscard]] virtual bool shares_outputs(bool /*is_complex*/) const { return false; }

  mutable Source source_;
  Declaration declaration_;
};

/// Throws LoadError. A library is loaded into this process, so see fault_in_loading() first.
std::unique_ptr<Plugin> open_plugin(const Source& source);

/// What would go wrong if these libraries were loaded, such as "it crashed…", or else nothing. It
/// finds out in a process of its own.
std::string fault_in_loading(const std::vector<std::filesystem::path>& libraries);

}  // namespace kafbench::host
