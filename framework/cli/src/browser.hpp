// A browser without a window or a network, and one empty page in it.
//
// It is Chromium or one of its kin, since those can print a page. We speak their DevTools protocol
// over a pair of pipes, so no port is opened.
#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>

namespace kafbench::cli {

/// Each call throws std::system_error if the browser fails or does not answer.
class Browser {
 public:
  /// It is $CHROMIUM, or else the first that is on the path. Throws std::invalid_argument, which
  /// says what to install, if there is none.
  Browser();
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;
  ~Browser();

  /// The script must give text, or a promise of it.
  std::string evaluate(const std::string& script);
  /// The page as a PDF file, in base 64. Its style sheet sets its size.
  std::string print();

 private:
  void start();
  void stop();
  nlohmann::json ask(const std::string& method, nlohmann::json parameters);
  std::string next_message();
  [[noreturn]] void fail(const std::string& cause) const;

  std::string program_;
  std::filesystem::path profile_;
  int process_ = 0;
  int channel_ = -1;
  std::string unread_;
  std::string session_;
  int last_question_ = 0;
};

}  // namespace kafbench::cli
