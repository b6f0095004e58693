#include "support/server.hpp"

#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <stdexcept>

namespace kafbench::test {

Server::Server(Responses responses)
    : responses_(std::move(responses)), socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  for (const char* name : {"http_proxy", "all_proxy", "ALL_PROXY", "no_proxy", "NO_PROXY"})
    unsetenv(name);
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  auto* generic = reinterpret_cast<sockaddr*>(&address);
  socklen_t size = sizeof address;
  if (bind(socket_, generic, size) != 0 || listen(socket_, 4) != 0 ||
      getsockname(socket_, generic, &size) != 0) {
    throw std::runtime_error("cannot listen on loopback");
  }
  port_ = ntohs(address.sin_port);
  thread_ = std::thread([this] { serve(); });
}

Server::~Server() {
  shutdown(socket_, SHUT_RDWR);
  thread_.join();
  close(socket_);
}

std::string Server::url(const std::string& path) const {
  return "http://127.0.0.1:" + std::to_string(port_) + path;
}

std::string Server::ok(const std::string& body) {
  return "HTTP/1.0 200 OK\r\nContent-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body;
}

void Server::serve() const {
  for (int client = 0; (client = accept(socket_, nullptr, nullptr)) >= 0; close(client)) {
    std::string request;
    std::array<char, 1024> chunk{};
    for (ssize_t count = 0; !request.ends_with("\r\n\r\n") &&
                            (count = read(client, chunk.data(), chunk.size())) > 0;) {
      request.append(chunk.data(), static_cast<std::size_t>(count));
    }
    const std::size_t start = request.find(' ') + 1;
    const auto found = responses_.find(request.substr(start, request.find(' ', start) - start));
    const std::string response =
        found != responses_.end() ? found->second : "HTTP/1.0 404 Not Found\r\n\r\n";
    send(client, response.data(), response.size(), MSG_NOSIGNAL);
  }
}

}  // namespace kafbench::test
