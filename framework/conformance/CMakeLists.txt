kafbench_library(conformance PUBLIC kafbench::host PRIVATE fmt::fmt Threads::Threads)
