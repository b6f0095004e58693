# The installed tree and its packages. Nothing in the tree names its own place, so it can be moved.

include(CMakePackageConfigHelpers)

install(TARGETS kafbench DESTINATION bin)
get_property(shipped DIRECTORY plugins PROPERTY BUILDSYSTEM_TARGETS)
list(FILTER shipped INCLUDE REGEX "^plugin-")
install(TARGETS ${shipped} DESTINATION ${KAFBENCH_PLUGIN_SUBDIR})
install(DIRECTORY framework/host/drivers/ DESTINATION ${KAFBENCH_DRIVER_SUBDIR}
        PATTERN __pycache__ EXCLUDE)
install(DIRECTORY "${PROJECT_BINARY_DIR}/${KAFBENCH_DRIVER_SUBDIR}/octave/no_plots"
        DESTINATION ${KAFBENCH_DRIVER_SUBDIR}/octave)
install(DIRECTORY suites DESTINATION share/kafbench PATTERN __pycache__ EXCLUDE)
install(DIRECTORY docs DESTINATION share/doc/kafbench)
install(FILES README.md LICENSE framework/abi/example/example_filter.c DESTINATION share/doc/kafbench)
install(FILES LICENSE DESTINATION share/doc/kafbench RENAME copyright)
install(FILES "${PROJECT_BINARY_DIR}/notices/program.txt" "${PROJECT_BINARY_DIR}/notices/reports.txt"
        DESTINATION share/doc/kafbench/third-party-licences)

# A tree that is built from conda-forge finds its compiler and a Python there. A wheel has no links.
if(conda_prefix AND NOT SKBUILD)
  set(link "${PROJECT_BINARY_DIR}/${KAFBENCH_CONDA_SUBDIR}")
  cmake_path(GET KAFBENCH_CONDA_SUBDIR PARENT_PATH folder)
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/${folder}")
  file(CREATE_LINK "${conda_prefix}" "${link}" SYMBOLIC)
  install(DIRECTORY "${link}" DESTINATION "${folder}")
endif()

# The SDK. build/ gets the same CMake package, so a plugin can be built without installing.
set(package lib/cmake/kafbench)
install(DIRECTORY framework/abi/include/ framework/sdk/include/ DESTINATION include)
if(for_other_machines)
  install(DIRECTORY framework/sdk/src/ DESTINATION share/kafbench/sdk)
  install(FILES cmake/SdkFromSource.cmake DESTINATION ${package} RENAME kafbenchTargets.cmake)
else()
  set_target_properties(kafbench_abi PROPERTIES EXPORT_NAME abi)
  set_target_properties(kafbench_sdk PROPERTIES EXPORT_NAME sdk)
  install(TARGETS kafbench_abi kafbench_sdk EXPORT kafbenchTargets
          ARCHIVE DESTINATION lib INCLUDES DESTINATION include)
  install(EXPORT kafbenchTargets NAMESPACE kafbench:: DESTINATION ${package})
  export(EXPORT kafbenchTargets NAMESPACE kafbench:: FILE ${package}/kafbenchTargets.cmake)
endif()

write_basic_package_version_file(${package}/kafbenchConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/${package}/kafbenchConfigVersion.cmake" DESTINATION ${package})
foreach(file kafbenchConfig.cmake KafbenchPlugin.cmake PluginLibraries.cmake plugin.map)
  configure_file(cmake/${file} ${package}/${file} COPYONLY)
  install(FILES cmake/${file} DESTINATION ${package})
endforeach()

# libkafbench. The wheel has the Python module in its place.
if(TARGET libkafbench)
  install(TARGETS libkafbench EXPORT kafbenchLibrary LIBRARY DESTINATION lib INCLUDES DESTINATION include)
  install(DIRECTORY framework/library/include/ DESTINATION include)
  install(EXPORT kafbenchLibrary NAMESPACE kafbench:: DESTINATION ${package})
  export(EXPORT kafbenchLibrary NAMESPACE kafbench:: FILE ${package}/kafbenchLibrary.cmake)
  install(FILES "${PROJECT_BINARY_DIR}/framework/library/kafbench.pc" DESTINATION lib/pkgconfig)
  install(FILES framework/library/example/serve.c DESTINATION share/doc/kafbench)
endif()

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_CONTACT "The kafbench authors")
set(CPACK_PACKAGE_DESCRIPTION
    "Runs kernel adaptive filters and their rivals on declarative suites, and\nwrites HTML reports. Includes the kit for adding algorithms as plugins.")
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}/packages")
set(CPACK_PACKAGE_FILE_NAME "kafbench-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Downloads run curl, and the CMake package needs the other two. The program needs no compiler.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "curl, libeigen3-dev (>= 3.4), libhwy-dev (>= 1.0)")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake (>= 3.25), g++ (>= 4:12), make")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3-numpy, octave")
include(CPack)
