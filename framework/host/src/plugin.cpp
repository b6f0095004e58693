#include <fmt/format.h>
#include <strings.h>

#include <boost/dll/shared_library.hpp>
#include <host/plugin.hpp>

#include "declarations.hpp"

namespace kafbench::host {
namespace {

constexpr const char* entry_name = "kafbench_plugin_entry";

std::shared_ptr<boost::dll::shared_library> open_library(const std::filesystem::path& path) {
  auto library = std::make_shared<boost::dll::shared_library>();
  std::error_code error;
  // Binding every symbol now turns a missing one into a message here, not a crash in a trial.
  library->load(std::filesystem::absolute(path), error,
                boost::dll::load_mode::rtld_now | boost::dll::load_mode::rtld_local);
  if (error) {
    const char* reason = dlerror();
    throw std::invalid_argument(
        fmt::format("it cannot be loaded ({})", reason != nullptr ? reason : error.message()));
  }
  if (!library->has(entry_name)) {
    throw std::invalid_argument(fmt::format("it is not a plugin, for it has no {}", entry_name));
  }
  return library;
}

}  // namespace

Plugin::Plugin(const std::filesystem::path& library) : path_(library) {
  try {
    const auto opened = open_library(library);
    library_ = opened;
    table_ = opened->get<const kafbench_plugin*()>(entry_name)();
    if (table_ == nullptr) throw std::invalid_argument(fmt::format("{} gave null", entry_name));
    check_core(*table_);
    parameters_ = read_parameters(*table_);
    extensions_ = read_extensions(*table_);
  } catch (const std::exception& fault) {
    throw LoadError(fmt::format("{}: {}", library.string(), fault.what()));
  }
}

std::string Plugin::citation() const { return table_->citation == nullptr ? "" : table_->citation; }

bool Plugin::accepts_missing() const { return (table_->flags & KAFBENCH_ACCEPTS_MISSING) != 0; }

bool Plugin::ignores_inputs() const { return (table_->flags & KAFBENCH_IGNORES_INPUTS) != 0; }

std::vector<std::string> Plugin::instruction_sets() const {
  std::vector<std::string> names;
  if (extensions_.instruction_set == nullptr) return names;
  while (const char* name = extensions_.instruction_set->available(names.size())) {
    names.emplace_back(name);
  }
  return names;
}

std::string Plugin::instruction_set() const {
  return extensions_.instruction_set == nullptr ? "" : extensions_.instruction_set->current();
}

void Plugin::pin_instruction_set(std::string_view name) const {
  if (extensions_.instruction_set == nullptr) return;
  const std::vector<std::string> names = instruction_sets();
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (strcasecmp(names[i].c_str(), std::string(name).c_str()) == 0) {
      return extensions_.instruction_set->pin(i);
    }
  }
  throw std::invalid_argument(
      fmt::format("{} cannot use the instruction set \"{}\" here; choose from {}", id(), name,
                  fmt::join(names, ", ")));
}

}  // namespace kafbench::host
