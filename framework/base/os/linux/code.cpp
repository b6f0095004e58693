#include <dlfcn.h>
#include <link.h>

#include <algorithm>
#include <os/code.hpp>

namespace kafbench::os {
namespace {

// Null unless it is loaded.
const link_map* map_of(const char* library) {
  const link_map* map = nullptr;
  void* handle = dlopen(library, RTLD_LAZY | RTLD_NOLOAD);
  return handle != nullptr && dlinfo(handle, RTLD_DI_LINKMAP, &map) == 0 ? map : nullptr;
}

std::string_view dynamic_names(const link_map& map) {
  ElfW(Addr) address = 0;
  std::size_t size = 0;
  for (const auto* entry = map.l_ld; entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag == DT_STRTAB) address = entry->d_un.d_ptr;
    if (entry->d_tag == DT_STRSZ) size = entry->d_un.d_val;
  }
  if (address < map.l_addr) address += map.l_addr;        // not every loader relocates it
  return {reinterpret_cast<const char*>(address), size};  // NOLINT(*-no-int-to-ptr)
}

void add_code_files(const char* library, std::vector<std::filesystem::path>& files) {
  const link_map* map = map_of(library);
  if (map == nullptr || std::ranges::count(files, map->l_name) > 0) return;
  files.emplace_back(map->l_name);
  const std::string_view names = dynamic_names(*map);
  for (const auto* entry = map->l_ld; entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag == DT_NEEDED) add_code_files(&names[entry->d_un.d_val], files);
  }
}

}  // namespace

std::filesystem::path own_program() { return "/proc/self/exe"; }

std::string names_used_by(const std::filesystem::path& library) {
  const link_map* map = map_of(library.c_str());
  return map == nullptr ? "" : std::string(dynamic_names(*map));
}

std::vector<std::filesystem::path> libraries_needed_by(const std::filesystem::path& library) {
  std::vector<std::filesystem::path> files;
  add_code_files(library.c_str(), files);
  if (!files.empty()) files.erase(files.begin());  // the library itself
  return files;
}

}  // namespace kafbench::os
