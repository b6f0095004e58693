// A process of its own for a plugin's code, so that nothing it does can harm the program.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace kafbench::host {

using Seconds = std::chrono::duration<double>;

struct Limits {
  std::optional<Seconds> time;       ///< for each Child::Inside::watch()
  std::optional<std::size_t> bytes;  ///< beyond what the program holds already
};

/// A counter that a process shares with the children that it starts afterwards.
std::shared_ptr<std::atomic<std::size_t>> shared_counter();

/// A fork of this process, which must have one thread. The child reads nothing, and it ends if it
/// prints to standard output, or when its parent does, however that happens.
class Child {
 public:
  struct Status;

  /// The child's side.
  class Inside {
   public:
    /// Runs a plugin's code within the limits. `code` returns false if the plugin reported a
    /// failure. Returns a phrase if that was the memory limit's doing, or else nothing.
    std::string watch(const std::function<bool()>& code);

    void send(std::string_view message) const;

    /// Tells the parent what is being worked on.
    void set_task(std::optional<std::size_t> task) const;
    /// And how far that has come, which starts at 0.
    void set_progress(std::size_t progress) const;

   private:
    friend class Child;
    Inside(const Limits& limits, Status& status, int pipe);

    Limits limits_;
    Status& status_;
    int pipe_;
    std::function<void(double seconds)> set_alarm_;
  };

  /// Throws std::system_error.
  Child(const std::function<void(Inside&)>& work, const Limits& limits);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  /// Kills it, and whatever it started.
  ~Child();

  /// Returns when one of them ends, on a signal, or soon enough that no pipe stays full.
  static void wait_for_any(const std::vector<Child*>& children);

  struct News {
    std::vector<std::string> messages;
    bool has_ended = false;
    std::string fault;  ///< if it ended before its work did: a phrase such as "it crashed…"
    bool timed_out = false;
  };
  /// Never waits.
  News receive();

  [[nodiscard]] std::optional<std::size_t> task() const;
  [[nodiscard]] std::size_t progress() const;

 private:
  [[nodiscard]] std::string describe_end(int code, int status) const;

  Limits limits_;
  std::shared_ptr<Status> status_;
  int process_ = -1;
  int pipe_ = -1;
  std::string unread_;
  bool is_busy_ = false;  // it sends so much that its pipe might fill
};

struct Isolated {
  std::string output;  ///< what the code returned
  std::string fault;   ///< empty if it returned, and did nothing wrong
};

/// Runs `code` in a Child, and waits for it.
Isolated run_isolated(const std::function<std::string()>& code, const Limits& limits);

/// Four fifths of the memory that this process may use, shared among `workers`. Few trials are
/// large at once, so a share is not cut below 4 GiB, or below the whole if that is less.
std::size_t default_memory_limit(std::size_t workers);

}  // namespace kafbench::host
