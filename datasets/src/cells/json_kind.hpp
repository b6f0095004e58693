#pragma once

#include <base/names.hpp>
#include <string>

namespace kafbench::datasets {

/// "JSON" or "JSON lines", if text that starts so is either. Neither is read.
inline std::string_view json_kind(std::string_view start) {
  if (start.starts_with("\xEF\xBB\xBF")) start.remove_prefix(3);
  std::string packed(start.substr(0, 200));
  std::erase_if(packed, [](unsigned char c) { return c <= ' '; });
  if (!packed.starts_with("{\"") && !packed.starts_with("[{\"")) return "";
  const bool is_one_line = base::trim(start.substr(0, start.find('\n'))).ends_with('}');
  return packed[0] == '{' && is_one_line ? "JSON lines" : "JSON";
}

}  // namespace kafbench::datasets
