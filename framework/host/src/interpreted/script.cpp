#include "script.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <base/checksum.hpp>
#include <sstream>

#include "environment.hpp"
#include "rehearsal.hpp"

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

}  // namespace

class Script::Lent final : public Station {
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
    script_.memory_limit_ = limits.bytes;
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

Script::Script(const Source& source, const Dialect& dialect) : dialect_(dialect) {
  source_ = located(source, dialect);
  address_ = address_of(source_, dialect);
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

const std::shared_ptr<Interpreter>& Script::interpreter() const {
  if (!is_lent_ && !(current_ && current_->is_owned_here())) {
    current_ = start(printed_lines_);
    open(*current_);
  }
  return current_;
}

std::shared_ptr<Interpreter> Script::further_interpreter() const {
  std::shared_ptr<Interpreter> further = start(printed_lines_);
  open(*further);
  further->limit_memory(memory_limit_, true);
  return further;
}

void Script::note_use() const {
  if (is_lent_ && source_.findings.leaves_traces) current_->state().is_spent = true;
}

std::string Script::rehearse(const Values& values, const Form& form) const {
  const Form one = form_of_one(form);
  Findings& findings = source_.findings;
  // A rehearsal that ends early leaves it in doubt, and so keeps the outputs apart.
  const bool is_in_doubt = one != form && !std::exchange(findings.may_share_state, true);
  if (has_lost_inspector_) return "";
  try {
    const std::vector<double> first = rehearse_once(values, one);
    if (!std::exchange(has_repeated_, true)) check_repeats(values, one, first);
    if (is_in_doubt && !findings.leaves_traces) {
      inspector()->set_deadline(3 * rehearsal_time);
      findings.may_share_state = mixes_outputs(inspector_, values, one);
    }
  } catch (const ModelLost&) {
    has_lost_inspector_ = true;
    rest();
  } catch (const ModelError& error) {
    if (error.refused()) return with_last_words(error.what());
  }
  return "";
}

std::unique_ptr<Station> Script::start_station() const { return std::make_unique<Lent>(*this); }

Paths Script::own_files() const {
  Paths all = files_.paths();
  std::ranges::copy(opened_.paths(), std::back_inserter(all));
  return all;
}

std::string Script::checksum() const {
  return base::sha256(source_.short_name() + files_.checksum() + opened_.checksum() + version() +
                      source_.call);
}

Paths Script::needed_files() const {
  Paths files = signature_->libraries;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(driver_folder(dialect_))) {
    if (entry.is_regular_file() && entry.path().extension() != ".pyc") files.push_back(entry);
  }
  std::ranges::sort(files);
  return files;
}

// Of two helpers with one name, the order of the path decides which runs.
std::string Script::circumstances() const {
  return fmt::format("{} {}{}{}", signature_->packages, offers().dictionary,
                     variables_named_in(files_.paths()), fmt::join(source_.path, "\n"));
}

std::string Script::meaning(const Values& values) const {
  return dialect_.write(signature_->arguments(values));
}

std::string Script::why_uncached() const {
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

std::shared_ptr<Interpreter> Script::start(std::shared_ptr<std::atomic<std::size_t>> lines) const {
  Command command = dialect_.command(source_.interpreter, driver_folder(dialect_));
  command.driver = driver_folder(dialect_);
  // Each worker has one core.
  for (const char* name : {"OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"})
    command.variables.emplace_back(name, "1");
  return std::make_shared<Interpreter>(command, Relay(source_.id, std::move(lines)));
}

void Script::open(Interpreter& interpreter) const {
  interpreter.set_deadline(Seconds(source_.patience));
  interpreter.ask(source_.call.empty() ? Request::open : Request::open_call, {}, address_);
  interpreter.set_deadline(std::nullopt);
  interpreter.state().is_open = true;
}

const std::shared_ptr<Interpreter>& Script::inspector() const {
  if (!inspector_) {
    inspector_ = start(nullptr);
    open(*inspector_);
    inspector_->limit_memory(default_memory_limit(4), true);
  }
  return inspector_;
}

std::string Script::with_last_words(const std::string& message) const {
  const std::string words = inspector_ ? inspector_->stop() : "";
  rest();
  return words.empty() ? message : fmt::format("{}. It printed: {}", message, words);
}

// The log has its folders resolved, and the code's own names may not.
bool Script::is_code(const std::filesystem::path& path) const {
  return files_.has(path) || std::ranges::any_of(files_.paths(), [&](const auto& code) {
           std::error_code ignored;
           return code.filename() == path.filename() && equivalent(code, path, ignored);
         });
}

std::string Script::why_unforeseen(Interpreter& interpreter) const {
  const OpenLog& log = interpreter.state().supervision.opened;
  if (std::string reason = log.blind_spot(); !reason.empty()) return reason;
  Paths used = log.read_files();
  if (dialect_.loads_files_late)
    std::ranges::copy(files_in_use(interpreter, source_), std::back_inserter(used));
  for (const std::filesystem::path& path : used) {
    if (!opened_.has(path) && !is_code(path))
      return fmt::format("it opens {} only in a trial{}", path.string(),
                         source_.call.empty() ? "; open it in the constructor" : "");
  }
  return "";
}

void Script::note_files() const {
  inspector_->set_deadline(Seconds(source_.patience));
  files_.add(files_in_use(*inspector_, source_));
  const Paths all = files_.paths();
  source_.findings.files.assign(all.begin(), all.end());
  for (const std::filesystem::path& path : inspector_->state().supervision.opened.read_files()) {
    if (!is_code(path)) opened_.add(Paths{path});
  }
  source_.findings.opened = opened_.versions();
  if (blind_spot_.empty()) blind_spot_ = inspector_->state().supervision.opened.blind_spot();
}

std::vector<double> Script::rehearse_once(const Values& values, const Form& form) const {
  inspector()->set_deadline(rehearsal_time);
  std::vector<double> answers = try_out(inspector_, values, form);
  if (!inspector_->dropped_at().empty())
    source_.findings.drops_imaginary_at = inspector_->dropped_at();
  note_files();
  return answers;
}

// A trial must not depend on which others its interpreter has run.
void Script::check_repeats(const Values& values, const Form& form,
                           const std::vector<double>& first) const {
  const auto repeats = [&] { return are_same_answers(rehearse_once(values, form), first); };
  Findings& findings = source_.findings;
  findings.leaves_traces = findings.leaves_traces || inspector_->state().has_traces;
  if (repeats()) {
    if (!findings.leaves_traces) look_closer(inspector_, values, form);
    return;
  }
  rest();
  (repeats() ? findings.leaves_traces : findings.is_erratic) = true;
}

std::unique_ptr<Plugin> open_script(const Source& source, const Dialect& dialect) {
  Source named = source;
  if (named.id.empty()) named.id = source.short_name();
  try {
    return named.call.empty() ? open_class(named, dialect) : open_call(named, dialect);
  } catch (const std::exception& fault) {
    const std::string refusal = fmt::format("{}: {}", source.name, fault.what());
    suggest_call(refusal, named, dialect);
    throw LoadError(refusal);
  }
}

}  // namespace kafbench::host
