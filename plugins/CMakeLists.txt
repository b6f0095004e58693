# Every folder beside common/ is a plugin with that folder's name. There is no list to keep.
add_subdirectory(common)

set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${KAFBENCH_PLUGIN_SUBDIR}")
add_custom_target(plugins)

file(GLOB folders CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *)
list(REMOVE_ITEM folders common CMakeLists.txt)
foreach(id IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${id}/*.cpp)
  if(sources)
    kafbench_add_plugin(${id} ${sources})
    target_link_libraries(plugin-${id} PRIVATE kafbench::engines)
    add_dependencies(plugins plugin-${id})
  endif()
endforeach()
