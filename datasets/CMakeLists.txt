find_package(CURL 7.85 REQUIRED)
find_package(FastFloat REQUIRED CONFIG)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(pugixml REQUIRED CONFIG)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET GLOBAL libzip)
pkg_check_modules(matio REQUIRED IMPORTED_TARGET GLOBAL matio)

kafbench_library(datasets
  PRIVATE fmt::fmt Threads::Threads FastFloat::fast_float OpenSSL::Crypto pugixml::pugixml PkgConfig::libzip
          PkgConfig::matio CURL::libcurl)
