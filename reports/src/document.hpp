// What a report says, before it has a format. content/ makes it from results, and html/, latex/ and
// markdown.cpp write it. All its text is plain, so each writer escapes all of it.
#pragma once

#include <results/measure.hpp>

namespace kafbench::reports {

/// An index into Document::series.
using Series = std::size_t;

struct Span {
  enum class Kind { plain, strong, muted, problem, good, given, tuned, preset, aside, equation };

  std::string text;
  Kind kind = Kind::plain;
};

struct Cell {
  std::vector<Span> spans;
  std::optional<double> order;  ///< by which a column of numbers is sorted
  std::size_t columns = 1;
  std::string link;
  std::optional<double> shade;  ///< in a heat map, from 0 to 1

  /// The spans, parted by spaces.
  [[nodiscard]] std::string text() const;
};

Cell cell(std::string text, Span::Kind kind = Span::Kind::plain);
Cell number_cell(std::string text, std::optional<double> order);

struct Table {
  struct Column {
    enum class Kind { number, name, text, prose };

    std::string heading;
    Kind kind = Kind::number;
  };
  struct Row {
    std::vector<Cell> cells;
    std::optional<Series> series;
    bool is_quoted = false;  ///< from the literature
    bool is_marked = false;  ///< for the reader to find
  };
  /// A heading over several columns.
  struct Band {
    std::string heading;
    std::size_t first;
    std::size_t columns;
  };

  std::string id;  ///< lower-case words and hyphens, as are all ids
  std::string
      caption;  ///< its first sentence can stand alone, as it does in a paper; so can a plot's
  std::vector<Column> columns;
  std::vector<Row> rows;
  std::string sources;       ///< of quoted figures, which go wherever the table does
  std::vector<Band> bands;   ///< if any, they run on to the last column
  bool is_heat_map = false;  ///< too wide for a paper
};

struct Point {
  double x;
  double y;  ///< a gap in the line, if it is not finite
  std::string note;
};

struct Trace {
  enum class Style {
    line,
    faint_line,  ///< a sweep's points other than its best
    dots,
    joined_dots,
    bar,
    stopped,    ///< where a run diverged or failed
    off_scale,  ///< on the axis's edge, for what lies beyond it
    // These have no colour.
    cloud,
    quoted_dots,
    quoted_bar,
    front,
    rings,
    clique,
    field,  ///< the dots of algorithms that are not featured
  };

  Style style;
  std::string label;
  std::optional<Series> series;
  std::vector<Point> points;
};

struct Plot {
  struct Axis {
    std::string title;
    double low = 0;
    double high = 1;
    bool is_logarithmic = false;
    std::vector<std::string> names;  ///< if any, the labels of 0, 1, 2… from the top down
    bool is_time = false;            ///< in milliseconds from 1970
  };
  /// Text that starts at a point, or ends there.
  struct Label {
    Point point;
    bool ends_there;
  };

  std::string id;
  std::string caption;
  Axis x;
  Axis y;
  std::vector<Trace> traces;
  bool shows_measure = false;  ///< the one that ranks, if that is not the RMSE
  bool is_over_samples = false;
  double unscored = 0;        ///< x is shaded up to here
  std::vector<Point> rules;   ///< upright lines, with their notes
  std::vector<Label> labels;  ///< a plot that has them is a diagram, without a y axis
  int height = 320;           ///< in pixels
  std::vector<Point> tags;    ///< names that the page writes beside points while it has room
  std::size_t main_tags = 0;  ///< the first of those, which a paper has too
};

/// A small chart that only the page draws.
struct Panel {
  std::string title;
  std::string note;
  std::optional<Series> series;
  const results::HeatMap* heat_map = nullptr;
  const results::Search* search = nullptr;
  std::size_t axis = 0;
  const results::Measure* measure = nullptr;  ///< of that search, unless it is the RMSE
};

struct Block {
  std::string heading;
  std::vector<Span> paragraphs;
  std::vector<Table> tables;
  std::vector<Plot> plots;
  bool is_side_by_side = false;
  std::vector<Panel> panels;
  std::string panels_caption;
  std::vector<Series> featured;  ///< if any, its plots show only these until the reader asks
  bool is_folded = false;        ///< the page shows only its heading until the reader asks

  [[nodiscard]] bool features(Series series) const;
};

struct Section {
  std::string id;
  std::string title;
  std::vector<Block> blocks;
};

/// What is needed to repeat one execution.
struct Recipe {
  std::string heading;
  std::string circumstances;
  std::vector<std::string> commands;
  std::string suite_name;
  std::string suite_text;
};

struct Credit {
  std::string key;  ///< an id that no other credit has
  std::string subject;
  std::string about;
  std::string citation;
  std::string checksum;
};

/// The plot that stands under the first finding.
struct Headline {
  std::string section;
  std::string plot;
  std::string title;  ///< if it has one, the plot is also in its section, beside its like
  std::string table;  ///< of that section, to stand above the plot; may be empty
};

/// It points into the results that it was made from.
struct Document {
  std::string title;
  std::string date;
  std::vector<std::string> description;
  std::vector<std::vector<Span>> findings;  ///< a paragraph each
  Headline headline;
  std::vector<std::string> series;  ///< the algorithms' labels; a sweep has one
  std::vector<Section> sections;
  std::vector<Recipe> recipes;
  std::vector<Credit> data;
  std::vector<Credit> algorithms;
  bool is_large = false;  ///< the page draws a chart only as it comes into view
};

Document make_document(const results::Results& results);

}  // namespace kafbench::reports
