#include <trial/machine.hpp>

#include <sys/utsname.h>

#include <base/names.hpp>
#include <fstream>

namespace kafbench::trial {

const std::string& processor_name() {
  static const std::string name = [] {
    std::ifstream processors("/proc/cpuinfo");
    for (std::string line; std::getline(processors, line);) {
      if (line.starts_with("model name"))
        return std::string(base::trim(std::string_view(line).substr(line.find(':') + 1)));
    }
    return std::string("an unnamed processor");
  }();
  return name;
}

std::string system_name() {
  utsname names{};
  uname(&names);
  return std::string(names.sysname) + " " + names.machine;
}

}  // namespace kafbench::trial
