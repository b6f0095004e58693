#include <fmt/format.h>

#include "exercise.hpp"

namespace kafbench::conformance {

std::string Subject::describe_data() const {
  const std::string kind = form.is_complex ? "complex data" : "real data";
  return form.targets() == 1 ? kind : fmt::format("{} with {} outputs", kind, form.targets());
}

std::vector<Subject> subjects_of(const host::Plugin& plugin) {
  std::vector<Subject> subjects;
  for (const std::size_t parts : {1, 2}) {
    if (parts == 2 && !plugin.takes_complex()) continue;
    // Four is neither the number of inputs nor that of parts, so a wrong stride shows.
    for (const std::size_t targets : {1, 4}) {
      const host::Form form(parts * dimension, parts * targets, parts == 2);
      if (plugin.form_of_one(form) == form) subjects.push_back({plugin, form});
    }
  }
  return subjects;
}

}  // namespace kafbench::conformance
