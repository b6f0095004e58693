find_package(tomlplusplus 3.3 REQUIRED CONFIG)

kafbench_library(settings PUBLIC kafbench::host PRIVATE fmt::fmt tomlplusplus::tomlplusplus)
