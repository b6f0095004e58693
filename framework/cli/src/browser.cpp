#include "browser.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <base/names.hpp>
#include <base/program.hpp>
#include <csignal>
#include <fstream>
#include <nlohmann/json.hpp>

namespace kafbench::cli {
namespace {

constexpr int patience_seconds = 120;

std::string find_browser() {
  if (const char* chosen = std::getenv("CHROMIUM"); chosen != nullptr && *chosen != 0) {
    if (std::string found = base::find_program(chosen); !found.empty()) return found;
    throw std::invalid_argument(fmt::format(
        "CHROMIUM is {}, which is no program; it should name Chromium, Chrome or Edge", chosen));
  }
  for (const char* name : {"chromium", "chromium-browser", "google-chrome", "google-chrome-stable",
                           "microsoft-edge"}) {
    if (std::string found = base::find_program(name); !found.empty()) return found;
  }
  throw std::invalid_argument(
      "figures as svg, png or pdf are drawn by Chromium, Chrome or Edge, and none is on the path. "
      "Install one, as with: sudo apt install chromium; or set CHROMIUM to its program. Without "
      "one, use --format latex, or the buttons under each chart of report.html.");
}

}  // namespace

Browser::Browser() : program_(find_browser()) {
  try {
    start();
    const auto page = ask("Target.createTarget", {{"url", "about:blank"}});
    session_ = ask("Target.attachToTarget", {{"targetId", page.at("targetId")}, {"flatten", true}})
                   .at("sessionId");
  } catch (...) {
    stop();
    throw;
  }
}

Browser::~Browser() { stop(); }

// It reads questions from descriptor 3, and answers on 4. A socket serves as both.
void Browser::start() {
  std::string folder = std::filesystem::temp_directory_path() / "kafbench-browser-XXXXXX";
  std::array<int, 2> ends{};
  if (mkdtemp(folder.data()) == nullptr)
    throw std::system_error(errno, std::generic_category(), folder);
  profile_ = folder;
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) fail(std::strerror(errno));
  channel_ = ends[0];
  const int theirs = ends[1];
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);

  std::vector<std::string> words{program_,
                                 "--headless",
                                 "--disable-gpu",
                                 "--remote-debugging-pipe",
                                 "--no-first-run",
                                 "--disable-background-networking",
                                 "--disable-component-update",
                                 "--disable-sync",
                                 "--disable-extensions",
                                 "--disable-dev-shm-usage",
                                 "--font-render-hinting=none",
                                 "--host-resolver-rules=MAP * ~NOTFOUND",
                                 "--user-data-dir=" + folder};
  if (geteuid() == 0) words.emplace_back("--no-sandbox");  // or it does not start
  const int log = open((profile_ / "messages").c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
  std::string fault;
  try {
    process_ = base::start_program({.words = words,
                                    .descriptors = {{1, log}, {2, log}, {3, theirs}, {4, theirs}},
                                    .has_own_group = true});
  } catch (const std::system_error& error) {
    fault = error.code().message();
  }
  for (const int descriptor : {log, theirs}) close(descriptor);
  if (!fault.empty()) fail(fault);
}

// It ends by itself once its pipe is closed, and then clears its own files away.
void Browser::stop() {
  if (channel_ >= 0) close(channel_);
  bool has_ended = process_ <= 0;
  for (int tries = 0; !has_ended && tries < 300; ++tries) {
    has_ended = waitpid(process_, nullptr, WNOHANG) != 0;
    poll(nullptr, 0, 10);
  }
  if (process_ > 0) kill(-process_, SIGKILL);
  if (!has_ended) waitpid(process_, nullptr, 0);
  std::error_code ignored;
  if (!profile_.empty()) remove_all(profile_, ignored);
}

void Browser::fail(const std::string& cause) const {
  std::ifstream log(profile_ / "messages");
  std::string last;
  for (std::string line; std::getline(log, line);) {
    if (!base::trim(line).empty()) last = line;
  }
  throw std::system_error(std::make_error_code(std::errc::io_error),
                          fmt::format("{} could not draw the figures: {}{}", program_, cause,
                                      last.empty() ? "" : ". Its last message: " + last));
}

std::string Browser::next_message() {
  std::size_t end = unread_.find('\0');
  for (std::string block(1 << 16, 0); end == std::string::npos;) {
    pollfd waiting{channel_, POLLIN, 0};
    if (poll(&waiting, 1, 1000 * patience_seconds) == 0)
      fail(fmt::format("it gave no answer in {} s", patience_seconds));
    const ssize_t count = read(channel_, block.data(), block.size());
    if (count <= 0) fail("it ended");
    unread_.append(block, 0, count);
    end = unread_.find('\0', unread_.size() - count);
  }
  std::string message = unread_.substr(0, end);
  unread_.erase(0, end + 1);
  return message;
}

nlohmann::json Browser::ask(const std::string& method, nlohmann::json parameters) {
  nlohmann::json question{
      {"id", ++last_question_}, {"method", method}, {"params", std::move(parameters)}};
  if (!session_.empty()) question["sessionId"] = session_;
  const std::string text = question.dump() + '\0';
  for (std::string_view rest = text; !rest.empty();) {
    const ssize_t sent = send(channel_, rest.data(), rest.size(), MSG_NOSIGNAL);
    if (sent < 0) fail("it ended");
    rest.remove_prefix(sent);
  }
  for (;;) {
    const auto answer = nlohmann::json::parse(next_message(), nullptr, false);
    if (!answer.is_object()) fail("it does not speak Chromium's protocol");
    if (answer.value("id", 0) != last_question_) continue;  // news that nobody asked for
    if (!answer.contains("result")) fail(answer.dump());
    return answer["result"];
  }
}

std::string Browser::evaluate(const std::string& script) {
  const auto answer =
      ask("Runtime.evaluate",
          {{"expression", script}, {"awaitPromise", true}, {"returnByValue", true}});
  if (answer.contains("exceptionDetails"))
    fail(answer.at("result").value("description", "a script failed"));
  return answer.at("result").value("value", "");
}

std::string Browser::print() {
  return ask("Page.printToPDF", {{"preferCSSPageSize", true}, {"printBackground", true}})
      .at("data");
}

}  // namespace kafbench::cli
