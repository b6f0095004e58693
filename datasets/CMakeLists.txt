# Tables, and how the text of a cell is read. A deployed model needs only these, and so none of the
# readers' libraries.
file(GLOB_RECURSE others CONFIGURE_DEPENDS src/*.cpp)
file(GLOB cells CONFIGURE_DEPENDS src/cells/*.cpp)
list(REMOVE_ITEM others ${cells})
kafbench_library(cells SOURCES ${cells} PUBLIC kafbench::base
  PRIVATE fmt::fmt FastFloat::fast_float Iconv::Iconv)

kafbench_library(datasets SOURCES ${others} PUBLIC kafbench::cells
  PRIVATE fmt::fmt Threads::Threads FastFloat::fast_float pugixml::pugixml found::zip
          found::matio found::hdf5 found::muparser found::sndfile ZLIB::ZLIB)
target_include_directories(kafbench_datasets PRIVATE src/cells)
kafbench_embed(kafbench_datasets datasets
  download_script src/catalogue/download.py)
