# How a wheel for other machines is built, so that it is small enough with its libraries.

# A copy of the SDK and the engines in each plugin would be half of the wheel, so they share one.
set(shared kafbench_sdk kafbench_engines)
get_property(plugins DIRECTORY plugins PROPERTY BUILDSYSTEM_TARGETS)
list(FILTER plugins INCLUDE REGEX "^plugin-")
set_target_properties(${shared} PROPERTIES CXX_VISIBILITY_PRESET default INSTALL_RPATH $ORIGIN)
set_target_properties(${plugins} PROPERTIES INSTALL_RPATH $ORIGIN/..)
install(TARGETS ${shared} DESTINATION lib/kafbench)
# With these, a call into a shared library costs hardly more than one within a plugin.
set_property(TARGET ${shared} ${plugins} APPEND PROPERTY COMPILE_OPTIONS
             -fno-plt -fno-semantic-interposition)
set_property(TARGET ${shared} APPEND PROPERTY LINK_OPTIONS LINKER:-Bsymbolic-functions)

# These run once for a suite, and never for a sample.
set_property(TARGET kafbench_conformance kafbench_reports kafbench_settings kafbench_suite
             APPEND PROPERTY COMPILE_OPTIONS -Os)
