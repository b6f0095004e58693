#include <trial/machine.hpp>

#include <sys/utsname.h>

#include <os/machine.hpp>

namespace kafbench::trial {

const std::string& processor_name() {
  static const std::string name = [] {
    const std::string model = os::processor_model();
    return model.empty() ? "an unnamed processor" : model;
  }();
  return name;
}

std::string system_name() {
  utsname names{};
  uname(&names);
  return std::string(names.sysname) + " " + names.machine;
}

}  // namespace kafbench::trial
