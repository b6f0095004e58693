file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_library(libkafbench SHARED ${sources})
add_library(kafbench::kafbench ALIAS libkafbench)
# It finds the plugins from its own place, so the build folder has it where an installed tree does.
set_target_properties(libkafbench PROPERTIES
  OUTPUT_NAME kafbench EXPORT_NAME kafbench SOVERSION 1
  LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
target_include_directories(libkafbench PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_link_libraries(libkafbench PRIVATE kafbench::deploy fmt::fmt ${CMAKE_DL_LIBS})
target_link_options(libkafbench PRIVATE
  "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map" LINKER:--no-undefined)
add_dependencies(libkafbench plugins)

configure_file(kafbench.pc.in kafbench.pc @ONLY)

add_executable(kafbench-example-serve example/serve.c)
target_link_libraries(kafbench-example-serve PRIVATE kafbench::kafbench)
