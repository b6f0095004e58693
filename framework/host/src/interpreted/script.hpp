// The user's code in an interpreter: all that a class and a call have in common.
//
// A script has up to three kinds of interpreter. The inspector describes and rehearses it, and what
// that prints is not shown. Each station serves the workers that it is lent to. A process that has
// no station, such as that of `stream`, starts one of its own. So does each further output of
// code that keeps state outside its objects.
#pragma once

#include <host/plugin.hpp>

#include "dialect.hpp"
#include "interpreter.hpp"
#include "signature.hpp"
#include "used_files.hpp"

namespace kafbench::host {

class Script : public Plugin {
 public:
  [[nodiscard]] std::string rehearse(const Values& values, const Form& form) const final;
  void rest() const final { inspector_.reset(); }
  [[nodiscard]] std::unique_ptr<Station> start_station() const final;

  [[nodiscard]] Paths own_files() const final;
  [[nodiscard]] std::string checksum() const final;
  [[nodiscard]] Paths needed_files() const final;
  [[nodiscard]] std::string circumstances() const final;
  [[nodiscard]] std::string meaning(const Values& values) const final;
  [[nodiscard]] std::string why_uncached() const final;

 protected:
  /// Loads and describes the code. Throws LoadError or ModelError.
  Script(const Source& source, const Dialect& dialect);

  /// Runs the code on made-up samples, and returns its answers. It adds what it sees to the
  /// source's findings. The form has one target. Throws ModelError.
  virtual std::vector<double> try_out(const std::shared_ptr<Interpreter>& inspector,
                                      const Values& values, const Form& form) const = 0;
  /// Further findings, for code that repeats its answers and leaves nothing behind.
  virtual void look_closer(const std::shared_ptr<Interpreter>& /*inspector*/,
                           const Values& /*values*/, const Form& /*form*/) const {}
  /// Whether the models of two outputs would affect each other in one interpreter.
  virtual bool mixes_outputs(const std::shared_ptr<Interpreter>& /*inspector*/,
                             const Values& /*values*/, const Form& /*form*/) const {
    return false;
  }

  /// That of this process, with the code loaded.
  const std::shared_ptr<Interpreter>& interpreter() const;
  /// A new one, for an output that must not meet what the code has learned of another.
  [[nodiscard]] std::shared_ptr<Interpreter> further_interpreter() const;
  /// To be called once the code has been used there, since it may have left something behind.
  void note_use() const;

  const Dialect& dialect_;
  std::unique_ptr<Signature> signature_;

 private:
  class Lent;

  [[nodiscard]] std::shared_ptr<Interpreter> start(
      std::shared_ptr<std::atomic<std::size_t>> lines) const;
  void open(Interpreter& interpreter) const;
  const std::shared_ptr<Interpreter>& inspector() const;
  [[nodiscard]] std::string with_last_words(const std::string& message) const;
  [[nodiscard]] bool is_code(const std::filesystem::path& path) const;
  [[nodiscard]] std::string why_unforeseen(Interpreter& interpreter) const;
  void note_files() const;
  std::vector<double> rehearse_once(const Values& values, const Form& form) const;
  void check_repeats(const Values& values, const Form& form,
                     const std::vector<double>& first) const;

  std::string address_;
  std::shared_ptr<std::atomic<std::size_t>> printed_lines_ = shared_counter();

  mutable UsedFiles files_;         // that its code names
  mutable UsedFiles opened_;        // any others, as it loads and in its rehearsals
  mutable std::string blind_spot_;  // of those rehearsals
  mutable std::shared_ptr<Interpreter> inspector_;
  mutable bool has_lost_inspector_ = false;  // to a hang or a crash, which the trials will meet too
  mutable bool has_repeated_ = false;
  mutable std::shared_ptr<Interpreter> current_;  // in which this process runs the code
  mutable bool is_lent_ = false;
  mutable std::optional<std::size_t> memory_limit_;  // of the worker that it is lent to
};

/// A plugin that is a class, or a call if the source has one. Throws LoadError.
std::unique_ptr<Plugin> open_script(const Source& source, const Dialect& dialect);

// The two kinds.
std::unique_ptr<Plugin> open_class(const Source& source, const Dialect& dialect);
std::unique_ptr<Plugin> open_call(const Source& source, const Dialect& dialect);

/// Throws NeedsCall if `refusal` is the driver's word that the source is no class, and the source
/// has a function to call.
void suggest_call(const std::string& refusal, const Source& source, const Dialect& dialect);

}  // namespace kafbench::host
