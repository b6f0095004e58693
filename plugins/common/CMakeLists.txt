kafbench_library(engines PUBLIC kafbench::sdk)
