kafbench_library(run PUBLIC kafbench::suite kafbench::results PRIVATE fmt::fmt Threads::Threads)
target_compile_definitions(kafbench_run PRIVATE KAFBENCH_VERSION="${PROJECT_VERSION}")
