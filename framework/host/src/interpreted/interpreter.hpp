// A running interpreter, and the protocol of its driver in framework/host/drivers/.
//
// A message is three doubles, then so many doubles, then so many bytes. The first double is a
// Request or a Status, and the other two are those counts. Each request gets one reply. Samples go
// in blocks, and the driver has the loop over them, so a step costs no message.
//
// Where an object or a call is complex, each of its inputs, targets, predictions and weights is two
// doubles, the real part first. Dimensions and counts of samples are of such values.
#pragma once

#include <host/child.hpp>
#include <host/model.hpp>
#include <mutex>

#include "supervisor.hpp"

namespace kafbench::host {

/// Each is shown as numbers; text → numbers; text. From `drop` to `load`, a model's slot comes
/// first.
enum class Request {
  open,      ///< ; address_of() →
  describe,  ///< ; a table of each parameter's values in the suite → ; JSON, see signature.hpp
  files,     ///< → ; paths for Dialect::used_files(), with a zero between two
  create,    ///< dimension, seed, is rehearsal, is complex; Dialect::write() of the arguments →
             ///< slot, has variance, has advance
  drop,      ///< → whether it is known to have left something behind
  /// inputs asked, inputs taught, wants variances, number of stretches, is frozen, the four fields
  /// of each Stretch, targets, rows of inputs → sound predictions, seconds, has variance,
  /// predictions, variances if wanted, atoms after each stretch or NaN
  ///
  /// The first rows are taught and the last are asked, so they are sent only once if they are the
  /// same. A reply has its numbers even if a step failed.
  run,
  atoms,  ///< → their number, or NaN
  count,  ///< dictionary sizes → multiplications at each
  save,   ///< → ; state
  load,   ///< ; state →

  // For a dataset.
  open_function,  ///< ; address_of() →
  /// the seed's halves; a table of arguments → the columns, a complex one followed by its imaginary
  /// parts; JSON with the lists names, faults, are_complex and taken, see TableFunction::Answer
  table,

  // For a call, which `describe` and `files` then speak of.
  open_call,  ///< ; address_of() →
  /// dimension, columns, seed, wants weights, is complex, the doubles in the targets, inputs, test
  /// inputs, test targets and true weights, and then those; Dialect::write() of the parameters →
  /// seconds, whether it has left something behind, and for each Output that it set: which it is,
  /// its rows, its size, the doubles in each value, and its values
  call,
  outline,  ///< ; address_of() → ; JSON, see starter.cpp
};

/// A driver has these words in its refusal of code that may be a function over whole signals.
inline constexpr std::string_view needs_a_call = "needs a call";

struct Reply {
  /// `refused` means that no trial could work. The text of a failure says why.
  enum class Status { ok, failed, refused, out_of_memory };

  Status status = Status::ok;
  std::vector<double> numbers;
  std::string text;

  /// Throws ModelError unless it is ok.
  void check(std::size_t sample = 0) const;
};

/// It belongs to the process that started it. A fork of that may use it, but does not end it.
class Interpreter {
 public:
  /// Shared with those forks.
  struct State {
    Supervision supervision;
    std::atomic<bool> is_open = false;     ///< it has loaded the user's code
    std::atomic<bool> is_spent = false;    ///< it must run no other trial
    std::atomic<bool> has_traces = false;  ///< of an object that is gone
    std::atomic<int> uses = 0;             ///< unanswered requests, and models
  };

  /// Does not wait for it. Throws std::system_error.
  Interpreter(const Command& command, Relay relay);
  Interpreter(const Interpreter&) = delete;
  Interpreter& operator=(const Interpreter&) = delete;
  ~Interpreter();

  /// Throws ModelLost if it ends first, or if the deadline passes.
  Reply send(Request request, std::span<const double> numbers = {}, std::string_view text = {});
  /// The same, but it throws ModelError unless the reply is ok.
  Reply ask(Request request, std::span<const double> numbers = {}, std::string_view text = {});

  /// Where the user's code last dropped an imaginary part, in a call or in a rehearsed lesson. May
  /// be empty.
  [[nodiscard]] const std::string& dropped_at() const { return dropped_at_; }

  /// For all requests from now on, together.
  void set_deadline(std::optional<Seconds> from_now);
  /// The limit holds from its first use on, and is beyond what the interpreter had then.
  void limit_memory(std::optional<std::size_t> bytes, bool is_first_use);

  /// Ends it. Returns the last of what it printed, on one line.
  std::string stop();

  [[nodiscard]] State& state() const { return *state_; }
  [[nodiscard]] bool is_owned_here() const;

 private:
  void wait_until_ready(int pipe, short event);
  void write_whole(std::string_view bytes);
  void read_whole(void* bytes, std::size_t count);
  std::string dropped_at_;
  [[noreturn]] void report_end() const;

  std::shared_ptr<State> state_;
  int owner_;
  int supervisor_ = -1;
  std::array<int, 2> requests_{-1, -1};  // with the far end open, a write cannot raise SIGPIPE
  int replies_ = -1;
  std::optional<std::chrono::steady_clock::time_point> deadline_;
  Seconds allowed_{};
  std::optional<std::size_t> memory_;
  std::mutex mutex_;
};

}  // namespace kafbench::host
