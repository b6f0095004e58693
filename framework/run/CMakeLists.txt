kafbench_library(run PUBLIC kafbench::suite kafbench::results 
                 PRIVATE Eigen3::Eigen fmt::fmt Threads::Threads)
target_compile_definitions(kafbench_run PRIVATE KAFBENCH_VERSION="${PROJECT_VERSION}")
