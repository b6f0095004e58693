kafbench_library(pipeline PUBLIC kafbench::datasets)
