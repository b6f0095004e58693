// Sound files, through libsndfile.
#include <fmt/format.h>
#include <sndfile.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <datasets/sound.hpp>
#include <memory>
#include <sstream>
#include <utility>

#include "formats.hpp"

namespace kafbench::datasets {
namespace {

std::istream& stream_of(void* file) {
  auto& stream = *static_cast<std::istream*>(file);
  stream.clear();
  return stream;
}

SF_VIRTUAL_IO stream_access() {
  return {.get_filelen = [](void* file) -> sf_count_t {
            const auto at = stream_of(file).tellg();
            const auto end = stream_of(file).seekg(0, std::ios::end).tellg();
            stream_of(file).seekg(at);
            return end;
          },
          .seek = [](sf_count_t offset, int whence, void* file) -> sf_count_t {
            const auto from = whence == SEEK_CUR ? std::ios::cur : std::ios::end;
            return stream_of(file).seekg(offset, whence == SEEK_SET ? std::ios::beg : from).tellg();
          },
          .read = [](void* bytes, sf_count_t count, void* file) -> sf_count_t {
            return stream_of(file).read(static_cast<char*>(bytes), count).gcount();
          },
          .tell = [](void* file) -> sf_count_t { return stream_of(file).tellg(); }};
}

// The library reads what there is, and only its log says that the header promised more.
bool is_shorter_than_declared(SNDFILE* sound) {
  std::array<char, 4096> log{};
  sf_command(sound, SFC_GET_LOG_INFO, log.data(), log.size() - 1);
  const std::string_view text = log.data();
  return std::ranges::any_of(std::array{"\ndata : ", "\n SSND : "}, [&](const char* chunk) {
    const std::string_view rest = text.substr(std::min(text.find(chunk), text.size()));
    return rest.substr(0, rest.find('\n', 1)).find("should be") != std::string_view::npos;
  });
}

}  // namespace

bool is_audio(std::string_view start) {
  if (start.size() < 12) return false;
  const std::string_view mark = start.substr(0, 4);
  const std::string_view kind = start.substr(8, 4);
  return ((mark == "RIFF" || mark == "RIFX" || mark == "RF64") && kind == "WAVE") ||
         (mark == "FORM" && kind.starts_with("AIF")) ||
         ((mark == "fLaC" || mark == "OggS" || mark == ".snd") && (start[4] & 0x7F) == 0);
}

Table read_audio(std::istream& file, std::string_view origin) {
  const auto failure = [&](std::string_view cause) {
    return DataError(fmt::format("{}: cannot read this as sound: {}", origin, cause));
  };
  SF_VIRTUAL_IO access = stream_access();
  SF_INFO info{};
  const std::unique_ptr<SNDFILE, decltype(&sf_close)> sound(
      sf_open_virtual(&access, SFM_READ, &info, &file), sf_close);
  if (!sound) throw failure(sf_strerror(nullptr));

  const auto channels = static_cast<std::size_t>(info.channels);
  Table table{.format = {fmt::format("sound at {} Hz", info.samplerate), "full scale is ±1"},
              .sample_rate = info.samplerate};
  for (std::size_t i = 1; i <= channels; ++i)
    table.columns.push_back({fmt::format("channel_{}", i)});
  std::vector<double> block(1024 * channels);
  while (const sf_count_t frames = sf_readf_double(sound.get(), block.data(), 1024)) {
    for (std::size_t i = 0; i < static_cast<std::size_t>(frames) * channels; ++i)
      table.columns[i % channels].values.push_back(block[i]);
    check_shape(table.rows(), channels, origin);
  }
  if (sf_error(sound.get()) != 0) throw failure(sf_strerror(sound.get()));
  if (table.rows() == 0) throw failure("it has no samples");
  for (Column& column : table.columns) blame_infinity(column, origin);
  if (is_shorter_than_declared(sound.get()) ||
      (info.frames != SF_COUNT_MAX && std::cmp_less(table.rows(), info.frames)))
    table.remarks.emplace_back("The file is shorter than its header says, so it may be cut short.");
  return table;
}

std::string to_wav(const Channels& channels, int sample_rate, int bits) {
  std::stringstream file;
  SF_VIRTUAL_IO access = stream_access();
  access.write = [](const void* bytes, sf_count_t count, void* to) -> sf_count_t {
    std::streambuf& buffer = *stream_of(to).rdbuf();
    buffer.pubseekpos(stream_of(to).tellg(), std::ios::out);
    count = buffer.sputn(static_cast<const char*>(bytes), count);
    stream_of(to).seekg(count, std::ios::cur);
    return count;
  };
  SF_INFO info{.samplerate = sample_rate,
               .channels = static_cast<int>(channels.size()),
               .format = SF_FORMAT_WAV | (bits == 16 ? SF_FORMAT_PCM_16 : SF_FORMAT_PCM_24)};
  std::unique_ptr<SNDFILE, decltype(&sf_close)> sound(
      sf_open_virtual(&access, SFM_WRITE, &info, static_cast<std::istream*>(&file)), sf_close);
  if (!sound) throw DataError(sf_strerror(nullptr));

  // The library would drop the lower bits, where they should be rounded.
  const double steps = std::ldexp(1, bits - 1);
  std::vector<int> block;
  for (std::size_t row = 0; row < channels[0].size(); ++row) {
    for (const std::vector<double>& channel : channels)
      block.push_back(static_cast<int>(
          0x1p31 / steps * std::clamp(std::round(channel[row] * steps), -steps, steps - 1)));
    if (block.size() < 4096 && row + 1 < channels[0].size()) continue;
    if (sf_write_int(sound.get(), block.data(), std::ssize(block)) != std::ssize(block))
      throw DataError(sf_strerror(sound.get()));
    block.clear();
  }
  sound.reset();
  return std::move(file).str();
}

}  // namespace kafbench::datasets
