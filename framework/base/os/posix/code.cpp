#include <algorithm>
#include <boost/dll/runtime_symbol_info.hpp>
#include <cctype>
#include <fstream>
#include <os/code.hpp>

namespace kafbench::os {

// POSIX has no call for this, but Boost knows that of each system.
std::filesystem::path own_program() { return boost::dll::program_location(); }

std::string names_used_by(const std::filesystem::path& library) {
  const auto is_of_a_name = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  std::ifstream file(library, std::ios::binary);
  std::string names;
  for (std::string text; std::getline(file, text, '\0');) {
    if (!text.empty() && std::ranges::all_of(text, is_of_a_name)) names += text + '\0';
  }
  return names;
}

std::vector<std::filesystem::path> libraries_needed_by(const std::filesystem::path& /*library*/) {
  return {};
}

}  // namespace kafbench::os
