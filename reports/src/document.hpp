// What a report says, before it has a format. content/ makes it from results, and html/, latex/ and
// markdown.cpp write it. All its text is plain, so each writer escapes all of it.
#pragma once

#include <results/measure.hpp>

#include "plot.hpp"

namespace kafbench::reports {

struct Span {
  enum class Kind {
    plain,
    strong,
    muted,
    problem,
    good,
    given,
    tuned,
    preset,
    aside,
    equation,
    formula
  };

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
  std::string sources;          ///< of quoted figures, which go wherever the table does
  std::vector<Band> bands;      ///< if any, they run on to the last column
  std::optional<ShadeKey> key;  ///< of a heat map, which a paper has as a figure
  std::vector<Table> abridged;  ///< if it has one, that is for a column of a paper

  /// So that no column has some numbers with an exponent and some without.
  void align_notation();
};

/// A small chart among its like. Only the page draws a search.
struct Panel {
  std::string title;
  std::string note;
  std::optional<Series> series;
  std::optional<Plot> plot;  ///< a heat map or a constellation
  const results::Search* search = nullptr;
  std::size_t axis = 0;
  const results::Measure* measure = nullptr;  ///< of that search, unless it is the RMSE

  [[nodiscard]] bool is_constellation() const { return plot && plot->is_square; }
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
  /// For print, where nothing can be pressed: its plots as the page first shows them, and all its
  /// heat maps and constellations.
  [[nodiscard]] std::vector<Plot> figures() const;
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
  std::vector<std::string> code;  ///< the files that are published in code/, beside the page
  std::vector<std::string> data;  ///< those that a reader needs as well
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
  Legend legend;
  std::string title;
  std::string date;
  std::vector<std::string> description;
  std::vector<std::vector<Span>> findings;  ///< a paragraph each
  Headline headline;
  std::vector<Section> sections;
  std::vector<Recipe> recipes;
  std::vector<Credit> data;
  std::vector<Credit> algorithms;
  bool is_large = false;  ///< the page draws a chart only as it comes into view
};

Document make_document(const results::Results& results);

/// The shaded cells of a heat map, as a figure.
Plot heat_plot(const Table& table);

}  // namespace kafbench::reports
