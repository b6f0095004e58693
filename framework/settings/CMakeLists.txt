kafbench_library(settings PUBLIC kafbench::host PRIVATE fmt::fmt tomlplusplus::tomlplusplus)
