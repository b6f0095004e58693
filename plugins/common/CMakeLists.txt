kafbench_library(engines OF_PLUGINS PUBLIC kafbench::sdk)
