// Checks what a plugin says about itself, so that the rest of the host can trust it.
#pragma once

#include <host/plugin.hpp>

namespace kafbench::host {

/// Each is null if the plugin does not offer it.
struct Extensions {
  const kafbench_ext_dictionary* dictionary;
  const kafbench_ext_complexity* complexity;
  const kafbench_ext_memory* memory;
  const kafbench_ext_variance* variance;
  const kafbench_ext_geometry* geometry;
  const kafbench_ext_state* state;
  const kafbench_ext_baseline* baseline;
  const kafbench_ext_instruction_set* instruction_set;
  const kafbench_ext_clock* clock;
  const kafbench_ext_advance* advance;
  const kafbench_ext_conditions* conditions;
  const kafbench_ext_guide* guide;
  const kafbench_ext_estimate* estimate;
  const kafbench_ext_complex* complex;
  const kafbench_ext_outputs* outputs;
  const kafbench_ext_delay_line* delay_line;
};

// Each throws std::invalid_argument with the fault.

void check_core(const kafbench_plugin& table);
void check_functions(const kafbench_plugin& table);
Extensions read_extensions(const kafbench_plugin& table);
Declaration read_declaration(const kafbench_plugin& table, const Extensions& extensions);

}  // namespace kafbench::host
