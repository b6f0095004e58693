find_package(tomlplusplus 3.3 REQUIRED CONFIG)

kafbench_library(suite
  PUBLIC kafbench::host kafbench::pipeline kafbench::results
  PRIVATE fmt::fmt tomlplusplus::tomlplusplus)
