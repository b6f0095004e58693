#!/bin/sh
# One task of a kafbench job array. Arguments: the program, the run's folder, the array's first pack.
pack=$(($3 + ${SLURM_ARRAY_TASK_ID:?}))
exec "$1" slurm-task "$2" "$pack" 2>"$2/log-$pack"
