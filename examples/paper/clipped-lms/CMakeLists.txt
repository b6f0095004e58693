cmake_minimum_required(VERSION 3.25)
project(clipped-lms LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

if(NOT TARGET kafbench::sdk)
  find_package(kafbench REQUIRED)
endif()
kafbench_add_plugin(clipped-lms clipped-lms.cpp)
