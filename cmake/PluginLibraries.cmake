# The libraries of the SDK, for this build and for that of a user's plugin.

find_package(hwy 1.0 REQUIRED CONFIG)
# Eigen 5 refuses a request for 3.4, and 3.4 one for a range that reaches 5.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "kafbench needs Eigen 3.4 or later, and ${Eigen3_DIR} has ${Eigen3_VERSION}")
endif()
