# What kafbench asks of the system beyond POSIX. linux/ does each thing with the calls that only Linux
# has, and posix/ has a twin of it for other systems. The headers say where a twin does less.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  option(KAFBENCH_POSIX "Use the POSIX twins of the calls that only Linux has" OFF)
else()
  set(KAFBENCH_POSIX ON CACHE INTERNAL "")
endif()
if(KAFBENCH_POSIX)
  file(GLOB sources CONFIGURE_DEPENDS posix/*.cpp)
else()
  file(GLOB sources CONFIGURE_DEPENDS linux/*.cpp)
endif()
kafbench_library(os SOURCES ${sources} PRIVATE found::boost fmt::fmt Threads::Threads ${CMAKE_DL_LIBS})
# Timers have a library of their own before glibc 2.34.
target_link_libraries(kafbench_os PRIVATE $<$<PLATFORM_ID:Linux>:rt>)

# This puts the twins under the project's own warnings and lint.
if(KAFBENCH_TESTS AND NOT KAFBENCH_POSIX)
  file(GLOB twins CONFIGURE_DEPENDS posix/*.cpp)
  kafbench_library(twins SOURCES ${twins} PRIVATE found::boost)
endif()
