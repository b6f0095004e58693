#pragma once

#include <iosfwd>
#include <string>
#include <string_view>

namespace kafbench::datasets {

/// A file's text as UTF-8 with "\n" line ends, a few lines at a time. It reads UTF-16 and UTF-32,
/// and what is not UTF-8 as Windows-1252. It throws DataError for anything else.
class TextChunks {
 public:
  TextChunks(std::istream& file, std::string_view origin);

  /// Appends whole lines. Returns false once there are no more.
  bool append_to(std::string& text);

  /// As far as the file has been read.
  [[nodiscard]] const std::string& encoding() const { return encoding_; }

 private:
  bool read_more();
  [[nodiscard]] std::size_t last_line_end() const;
  std::string decode(std::string bytes);

  std::istream& file_;
  std::string_view origin_;
  std::string pending_;
  std::string encoding_ = "UTF-8";
  std::size_t unit_ = 1;  // bytes in a line end
  bool after_return_ = false;
};

}  // namespace kafbench::datasets
