// A script has up to three kinds of interpreter. The inspector describes and rehearses it, and what
// that prints is not shown. Each station serves the workers that it is lent to. A process that has
// no station, such as that of `stream`, starts one of its own.
#include "script.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <base/checksum.hpp>
#include <cmath>
#include <sstream>

#include "environment.hpp"
#include "rehearsal.hpp"
#include "signature.hpp"
#include "used_files.hpp"

namespace kafbench::host {
namespace {

constexpr Seconds rehearsal_time(5);

Literal mentioned_values(const Source& source) {
  Literal all{Literal::Kind::table};
  for (const Mention& mention : source.mentions) {
    Literal& values = all.items.emplace_back(
        Literal{.kind = Literal::Kind::table, .key = mention.name, .items = mention.values});
    for (std::size_t i = 0; i < values.items.size(); ++i)
      values.items[i].key = fmt::format("v{}", i);
  }
  return all;
}

class Script final : public Plugin {
 public:
  Script(const Source& source, const Dialect& dialect) : dialect_(dialect) {
    source_ = source;
    source_.folder = std::filesystem::absolute(source.folder.empty() ? "." : source.folder);
    address_ = dialect.address(source_);
    if (const auto file = source_.file(); !file.empty() && !is_regular_file(file))
      throw LoadError("there is no file " + file.string());
    source_.interpreter = find_interpreter(dialect, source.interpreter);
    try {
      signature_ = std::make_unique<Signature>(
          inspector()->ask(Request::describe, {}, dialect.write(mentioned_values(source))).text,
          source_);
      files_.add(Paths(source.findings.files.begin(), source.findings.files.end()));
      opened_.add(source.findings.opened);
      note_files();
    } catch (const ModelLost& lost) {
      throw LoadError(
          with_last_words(fmt::format("as {} loaded it, {}", source_.interpreter, lost.what())));
    }
    declaration_ = signature_->declaration;
  }

  [[nodiscard]] Offers offers() const override {
    const Findings& findings = source_.findings;
    return {.dictionary = findings.has_atoms,
            .complexity = !formula().empty(),
            .variance = findings.has_variance,
            .state = dialect_.why_unsaved.empty() && findings.why_unsaved.empty()};
  }

  [[nodiscard]] std::string why_unsaved() const override {
    return fmt::format("{}: {}{}", id(), dialect_.why_unsaved, source_.findings.why_unsaved);
  }

  [[nodiscard]] std::unique_ptr<Model> create(const Values& values, std::size_t dimension,
                                              std::uint64_t seed) const override {
    if (!is_lent_ && !(current_ && current_->is_owned_here())) {
      current_ = start(printed_lines_);
      open(*current_);
    }
    auto model = create_object(current_, {meaning(values), dimension, seed, offers()});
    if (is_lent_ && source_.findings.leaves_traces) current_->state().is_spent = true;
    return model;
  }

  [[nodiscard]] std::string rehearse(const Values& values, std::size_t dimension) const override {
    if (has_lost_inspector_) return "";
    const Recipe recipe{meaning(values), dimension, 1, offers()};
    try {
      const std::vector<double> first = rehearse_once(recipe);
      if (!std::exchange(has_repeated_, true)) check_repeats(recipe, first);
    } catch (const ModelLost&) {
      has_lost_inspector_ = true;
      rest();
    } catch (const ModelError& error) {
      if (error.refused()) return with_last_words(error.what());
    }
    return "";
  }

  void rest() const override { inspector_.reset(); }

  [[nodiscard]] std::unique_ptr<Station> start_station() const override {
    return std::make_unique<Lent>(*this);
  }

  [[nodiscard]] Paths own_files() const override {
    Paths all = files_.paths();
    std::ranges::copy(opened_.paths(), std::back_inserter(all));
    return all;
  }

  [[nodiscard]] std::string checksum() const override {
    return base::sha256(source_.short_name() + files_.checksum() + opened_.checksum() + version());
  }

  [[nodiscard]] Paths needed_files() const override {
    Paths files = signature_->libraries;
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(driver_folder(dialect_))) {
      if (entry.is_regular_file() && entry.path().extension() != ".pyc") files.push_back(entry);
    }
    std::ranges::sort(files);
    return files;
  }

  [[nodiscard]] std::string circumstances() const override {
    return fmt::format("{} {}{}", signature_->packages, offers().dictionary,
                       variables_named_in(files_.paths()));
  }

  [[nodiscard]] std::string meaning(const Values& values) const override {
    return dialect_.write(signature_->arguments(values));
  }

  [[nodiscard]] std::string why_uncached() const override {
    if (source_.findings.is_erratic) return "it does not repeat its predictions";
    if (!blind_spot_.empty()) return blind_spot_;
    for (const UsedFiles* files : {&files_, &opened_}) {
      if (const auto changed = files->first_changed(); !changed.empty())
        return changed.string() + " has changed since the run began";
    }
    try {
      return current_ ? why_unforeseen(*current_) : "";
    } catch (const ModelError& error) {
      return error.what();
    }
  }

 private:
  class Lent final : public Station {
   public:
    explicit Lent(const Script& script)
        : script_(script), interpreter_(script.start(script.printed_lines_)) {}

    void occupy(const Limits& limits) override {
      const bool is_first_use = !interpreter_->state().is_open;
      if (is_first_use) {
        // Otherwise one run would mix two versions of an algorithm.
        if (const auto changed = script_.files_.first_changed(); !changed.empty())
          throw ModelLost(changed.filename().string() + " has changed since the run began");
        script_.open(*interpreter_);
      }
      interpreter_->limit_memory(limits.bytes, is_first_use);
      script_.current_ = interpreter_;
      script_.is_lent_ = true;
    }

    [[nodiscard]] bool is_sound() const override {
      const Interpreter::State& state = interpreter_->state();
      return state.is_open && state.uses == 0 && !state.is_spent && !state.has_traces &&
             !state.supervision.has_ended;
    }

   private:
    const Script& script_;
    std::shared_ptr<Interpreter> interpreter_;
  };

  [[nodiscard]] std::shared_ptr<Interpreter> start(
      std::shared_ptr<std::atomic<std::size_t>> lines) const {
    Command command = dialect_.command(source_.interpreter, driver_folder(dialect_));
    command.driver = driver_folder(dialect_);
    // Each worker has one core.
    for (const char* name : {"OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"})
      command.variables.emplace_back(name, "1");
    return std::make_shared<Interpreter>(command, Relay(source_.id, std::move(lines)));
  }

  void open(Interpreter& interpreter) const {
    interpreter.set_deadline(Seconds(source_.patience));
    interpreter.ask(Request::open, {}, address_);
    interpreter.set_deadline(std::nullopt);
    interpreter.state().is_open = true;
  }

  const std::shared_ptr<Interpreter>& inspector() const {
    if (!inspector_) {
      inspector_ = start(nullptr);
      open(*inspector_);
      inspector_->limit_memory(default_memory_limit(4), true);
    }
    return inspector_;
  }

  [[nodiscard]] std::string with_last_words(const std::string& message) const {
    const std::string words = inspector_ ? inspector_->stop() : "";
    rest();
    return words.empty() ? message : fmt::format("{}. It printed: {}", message, words);
  }

  [[nodiscard]] Paths files_in(Interpreter& interpreter) const {
    std::istringstream text(interpreter.ask(Request::files).text);
    Paths answer;
    for (std::string path; std::getline(text, path, '\0');) answer.emplace_back(path);
    return dialect_.used_files(source_, answer);
  }

  // The log has its folders resolved, and the code's own names may not.
  [[nodiscard]] bool is_code(const std::filesystem::path& path) const {
    return files_.has(path) || std::ranges::any_of(files_.paths(), [&](const auto& code) {
             std::error_code ignored;
             return code.filename() == path.filename() && equivalent(code, path, ignored);
           });
  }

  [[nodiscard]] std::string why_unforeseen(Interpreter& interpreter) const {
    const OpenLog& log = interpreter.state().supervision.opened;
    if (std::string reason = log.blind_spot(); !reason.empty()) return reason;
    Paths used = log.read_files();
    if (dialect_.loads_files_late)
      std::ranges::copy(files_in(interpreter), std::back_inserter(used));
    for (const std::filesystem::path& path : used) {
      if (!opened_.has(path) && !is_code(path))
        return fmt::format("it opens {} only in a trial; open it in the constructor",
                           path.string());
    }
    return "";
  }

  void note_files() const {
    inspector_->set_deadline(Seconds(source_.patience));
    files_.add(files_in(*inspector_));
    const Paths all = files_.paths();
    source_.findings.files.assign(all.begin(), all.end());
    for (const std::filesystem::path& path : inspector_->state().supervision.opened.read_files()) {
      if (!is_code(path)) opened_.add(Paths{path});
    }
    source_.findings.opened = opened_.versions();
    if (blind_spot_.empty()) blind_spot_ = inspector_->state().supervision.opened.blind_spot();
  }

  std::vector<double> rehearse_once(const Recipe& recipe) const {
    inspector()->set_deadline(rehearsal_time);
    std::vector<double> predictions = rehearse_object(inspector_, recipe, source_.findings);
    note_files();
    return predictions;
  }

  // A trial must not depend on which others its interpreter has run.
  void check_repeats(const Recipe& recipe, const std::vector<double>& first) const {
    const auto repeats = [&] {
      return std::ranges::equal(rehearse_once(recipe), first, [](double a, double b) {
        return a == b || (std::isnan(a) && std::isnan(b));
      });
    };
    Findings& findings = source_.findings;
    findings.leaves_traces = inspector_->state().has_traces;
    if (repeats()) {
      findings.leans_on_predict = !findings.leaves_traces && leans_on_predict(inspector_, recipe);
      return;
    }
    rest();
    (repeats() ? findings.leaves_traces : findings.is_erratic) = true;
  }

  const Dialect& dialect_;
  std::string address_;
  std::unique_ptr<Signature> signature_;
  std::shared_ptr<std::atomic<std::size_t>> printed_lines_ = shared_counter();

  mutable UsedFiles files_;         // that its code names
  mutable UsedFiles opened_;        // any others, as it loads and in its rehearsals
  mutable std::string blind_spot_;  // of those rehearsals
  mutable std::shared_ptr<Interpreter> inspector_;
  mutable bool has_lost_inspector_ = false;  // to a hang or a crash, which the trials will meet too
  mutable bool has_repeated_ = false;
  mutable std::shared_ptr<Interpreter> current_;  // in which this process makes its models
  mutable bool is_lent_ = false;
};

}  // namespace

std::unique_ptr<Plugin> open_script(const Source& source, const Dialect& dialect) {
  Source named = source;
  if (named.id.empty()) named.id = source.short_name();
  try {
    return std::make_unique<Script>(named, dialect);
  } catch (const std::exception& fault) {
    throw LoadError(fmt::format("{}: {}", source.name, fault.what()));
  }
}

}  // namespace kafbench::host
