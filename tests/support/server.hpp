#pragma once

#include <map>
#include <string>
#include <thread>

namespace kafbench::test {

/// An HTTP server on loopback. It answers a request's target with the bytes given for it, or 404.
/// It also clears the proxy variables, so that no request leaves the machine.
class Server {
 public:
  using Responses = std::map<std::string, std::string>;

  explicit Server(Responses responses);
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server();

  [[nodiscard]] std::string url(const std::string& path = "") const;

  static std::string ok(const std::string& body);

 private:
  void serve() const;

  Responses responses_;
  int socket_;
  int port_ = 0;
  std::thread thread_;
};

}  // namespace kafbench::test
