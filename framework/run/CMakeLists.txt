find_package(cereal REQUIRED CONFIG)

kafbench_library(run PUBLIC kafbench::suite kafbench::results
                 PRIVATE cereal::cereal Eigen3::Eigen fmt::fmt)
target_compile_definitions(kafbench_run PRIVATE KAFBENCH_VERSION="${PROJECT_VERSION}")

kafbench_embed(kafbench_run kafbench::run::embedded task_script src/slurm/task.sh)
