kafbench_library(run PUBLIC kafbench::deploy kafbench::suite kafbench::workers PRIVATE fmt::fmt)
target_compile_definitions(kafbench_run PRIVATE KAFBENCH_VERSION="${PROJECT_VERSION}")
