kafbench_library(schedule PUBLIC kafbench::host kafbench::pipeline)
