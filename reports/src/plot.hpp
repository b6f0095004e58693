// A chart, before it has a format.
#pragma once

#include "legend.hpp"

namespace kafbench::reports {

struct Point {
  double x;
  double y;  ///< a gap in the line, if it is not finite
  std::string note;
};

struct Trace {
  enum class Style {
    line,
    band,  ///< the outline of an area
    dots,
    joined_dots,
    bar,
    stopped,    ///< where a run diverged or failed
    off_scale,  ///< on the axis's edge, for what lies beyond it
    cloud,
    reference,  ///< over all the others
    target,     ///< under them
    // These have no colour. A series only says when they are hidden.
    quoted_dots,
    quoted_bar,
    guide,
    front,
    rings,
    clique,
    field,    ///< the dots of algorithms that are not featured
    symbols,  ///< the ideal ones of a constellation
  };

  Style style;
  std::string label;
  std::optional<Series> series;
  std::vector<Point> points;

  [[nodiscard]] bool has_look() const { return series && style < Style::quoted_dots; }
  /// As the page's scripts have it. The style file has spaces for its hyphens.
  [[nodiscard]] const char* style_name() const {
    constexpr std::array names{"line",        "band",       "dots",   "joined-dots", "bar",
                               "stopped",     "off-scale",  "cloud",  "reference",   "target",
                               "quoted-dots", "quoted-bar", "guide",  "front",       "rings",
                               "clique",      "field",      "symbols"};
    return names.at(static_cast<std::size_t>(style));
  }
};

/// What the shades of a heat map mean. A shade is from 0 to 1.
struct ShadeKey {
  struct Tick {
    double shade;
    std::string text;
  };

  std::string title;
  std::vector<Tick> ticks;
  /// Evenly spaced over the shades. These are Brewer's blues, which keep their order in grey.
  std::vector<std::string> colours{"F7FBFF", "C6DBEF", "6BAED6", "2171B5", "08306B"};
};

/// A heat map. Tile (i, j) is at x = i and y = j, from the top left.
struct Grid {
  struct Tile {
    std::optional<double> shade;
    std::string text;  ///< that it shows; may be empty
    std::string note;  ///< for the reader who points at it
    bool is_marked = false;
  };

  std::size_t columns = 0;
  std::vector<Tile> tiles;  ///< row by row
  ShadeKey key;

  [[nodiscard]] std::size_t rows() const { return tiles.size() / columns; }
};

struct Plot {
  struct Axis {
    std::string title;
    double low = 0;
    double high = 1;
    bool is_logarithmic = false;
    std::vector<std::string> names;  ///< if any, the labels of 0, 1, 2… from the top or the left
    bool is_time = false;            ///< in milliseconds from 1970
  };
  /// Text that starts at a point, or ends there.
  struct Label {
    Point point;
    bool ends_there;
    Series series;
  };
  /// A name that is written beside a point, if there is room.
  struct Tag {
    Point point;
    Series series;
  };

  std::string id;
  std::string caption;
  Axis x;
  Axis y;
  std::vector<Trace> traces;
  bool shows_measure = false;  ///< the one that ranks, if that is not the RMSE
  bool is_over_samples = false;
  /// Its x counts the samples of a run as they come, so for a sound it can be put in seconds.
  bool is_over_time = false;
  double sample_length = 1;   ///< on that axis
  double unscored = 0;        ///< x is shaded up to here
  std::vector<Point> rules;   ///< upright lines, with their notes
  std::vector<Label> labels;  ///< a plot that has them is a diagram, without a y axis
  int height = 320;           ///< in pixels
  std::vector<Tag> tags;      ///< the most important first
  std::size_t main_tags = 0;  ///< the first of those, which a paper has too
  /// Its traces go on beyond its axes, and the reader of the page may choose another stretch.
  bool is_browsable = false;
  std::optional<Grid> grid;  ///< in place of traces
  std::string subject;       ///< the one algorithm that it is of, which goes before its caption
  bool is_square = false;    ///< its axes are equally long, whatever its height
  double band_level = 0.95;  ///< what its bands should cover

  /// Whether it is that plot, or has the imaginary part of what that shows.
  [[nodiscard]] bool goes_with(const std::string& other) const {
    return id == other || id == other + "-imaginary";
  }

  /// Gives it this grid, and axes that hold that.
  void set_grid(Grid made) {
    x.low = y.low = -0.5;
    x.high = static_cast<double>(made.columns) - 0.5;
    y.high = static_cast<double>(made.rows()) - 0.5;
    grid = std::move(made);
  }
};

}  // namespace kafbench::reports
