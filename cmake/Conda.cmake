# Where scripts/setup has made an environment from conda-forge, the build takes its compiler and
# libraries from there, whether or not it is activated. This comes before project().

set(KAFBENCH_CONDA "${CMAKE_CURRENT_SOURCE_DIR}/build/conda" CACHE PATH
    "An environment with the packages of environment.yml. It is used if it is there.")
if(EXISTS "${KAFBENCH_CONDA}/conda-meta")
  file(REAL_PATH "${KAFBENCH_CONDA}" conda_prefix)
  set(CMAKE_C_COMPILER "${conda_prefix}/bin/gcc" CACHE FILEPATH "")
  set(CMAKE_CXX_COMPILER "${conda_prefix}/bin/g++" CACHE FILEPATH "")
  list(PREPEND CMAKE_PREFIX_PATH "${conda_prefix}")
  set(ENV{PATH} "${conda_prefix}/bin:$ENV{PATH}")
  # What pip builds with it is a wheel for other machines; see Wheel.cmake.
  set(for_other_machines ${SKBUILD})
endif()
