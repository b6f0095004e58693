find_package(FastFloat REQUIRED CONFIG)
find_package(CURL 7.85 REQUIRED)
find_package(pugixml REQUIRED CONFIG)
find_package(ZLIB REQUIRED GLOBAL)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET GLOBAL libzip)
pkg_check_modules(matio REQUIRED IMPORTED_TARGET GLOBAL matio)
pkg_check_modules(hdf5 REQUIRED IMPORTED_TARGET GLOBAL hdf5)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET GLOBAL muparser)
pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET GLOBAL sndfile)

# Tables, and how the text of a cell is read. A deployed model needs only these, and so none of the
# libraries above but the first, which is only headers.
file(GLOB_RECURSE others CONFIGURE_DEPENDS src/*.cpp)
file(GLOB cells CONFIGURE_DEPENDS src/cells/*.cpp)
list(REMOVE_ITEM others ${cells})
kafbench_library(cells SOURCES ${cells} PUBLIC kafbench::base PRIVATE fmt::fmt FastFloat::fast_float)

kafbench_library(datasets SOURCES ${others} PUBLIC kafbench::cells
  PRIVATE fmt::fmt Threads::Threads FastFloat::fast_float pugixml::pugixml PkgConfig::libzip
          PkgConfig::matio PkgConfig::hdf5 PkgConfig::muparser PkgConfig::sndfile ZLIB::ZLIB
          CURL::libcurl)
target_include_directories(kafbench_datasets PRIVATE src/cells)
