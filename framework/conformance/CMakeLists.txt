kafbench_library(conformance PUBLIC kafbench::host PRIVATE kafbench::datasets fmt::fmt Threads::Threads)
