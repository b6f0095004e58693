kafbench_library(workers PUBLIC kafbench::trial PRIVATE cereal::cereal fmt::fmt)
kafbench_embed(kafbench_workers workers task_script src/slurm/task.sh)
