/* libkafbench: a saved model, inside a program of your own.
 *
 * Open a model that `kafbench compare --save-model` or `kafbench stream --save` wrote. Give it one
 * row at a time, and read its answer. The answers are those of `kafbench stream`.
 *
 *     kafbench_model* model = kafbench_model_open("river.model", NULL);
 *     kafbench_cell row[] = {{"time", 0, "2024-03-08 14:00"}, {"rain", 1.5}, {"level", 2.31}};
 *     kafbench_answer answer;
 *     if (kafbench_model_take(model, row, 3, &answer, 1) != KAFBENCH_MODEL_OK)
 *       fputs(kafbench_model_error(), stderr);
 *
 * No call aborts or throws, and each takes a null pointer as an error. A model serves one thread at
 * a time, and different models may run in different threads. This header is C99 and C++. */
#ifndef KAFBENCH_MODEL_H
#define KAFBENCH_MODEL_H

#include <stddef.h> /* NOLINT(modernize-deprecated-headers) */

#ifdef __cplusplus
extern "C" {
#endif

#define KAFBENCH_MODEL_API __attribute__((visibility("default")))

/* NOLINTBEGIN(modernize-use-using, modernize-redundant-void-arg, readability-identifier-naming) */

typedef struct kafbench_model kafbench_model;

typedef enum kafbench_model_status {
  KAFBENCH_MODEL_OK = 0,
  /* The algorithm has diverged or failed. The model takes no more rows, and cannot be saved. */
  KAFBENCH_MODEL_BROKEN = 1,
  /* The call was at fault, as with a misspelt name. No row was taken. */
  KAFBENCH_MODEL_BAD_INPUT = 2,
  /* The file is as it was, and the model can go on. */
  KAFBENCH_MODEL_NOT_SAVED = 3
} kafbench_model_status;

/* One value of a row. A number that is NaN is missing. */
typedef struct kafbench_cell {
  /* That of its column in the model's file. A model without a pipeline has the inputs x1, x2 and so
   * on, and then y; or for several targets y1, y2 and so on. */
  const char* name;
  /* For a column of dates, the seconds from 1970: in UTC if the file had offsets, and else by its
   * own clock. */
  double number;
  /* If it is not null, it is read in place of the number, as a cell of that file would be. So it
   * may be a date, a label, or a complex value such as "1-2j". */
  const char* text;
} kafbench_cell;

/* What a row gets, for one target. A number is NaN where there is none. */
typedef struct kafbench_answer {
  double prediction;
  double imaginary; /* its imaginary part, or 0 */
  double lower;     /* of its interval */
  double upper;
  int is_alarm;      /* the row's target lies far outside that */
  int has_stand_ins; /* a lag was unknown, so the row is not learned */
  size_t lead;       /* the horizon that it was predicted at */
} kafbench_answer;

/* Why the latest call of this thread failed. It lasts until another does. */
KAFBENCH_MODEL_API const char* kafbench_model_error(void);

/* Null if it fails. The algorithm is looked for in `plugin_folder`, which may be null, then in
 * $KAFBENCH_PLUGINS, and then among those that came with this library. That of a Python model runs
 * code, so open only files that you trust. */
KAFBENCH_MODEL_API kafbench_model* kafbench_model_open(const char* path, const char* plugin_folder);

/* It does not save. */
KAFBENCH_MODEL_API void kafbench_model_close(kafbench_model* model);

/* Predicts the targets of a row, and learns whatever has become known. The cells may come in any
 * order. Without its target a row is a forecast. Any other column that is left out is missing,
 * unless no answer could do without it, which is an error.
 *
 * `answers` has room for `room` of them, which must be at least the number of targets. They are set
 * to NaN if the call fails. */
KAFBENCH_MODEL_API kafbench_model_status kafbench_model_take(kafbench_model* model,
                                                             const kafbench_cell* cells,
                                                             size_t count, kafbench_answer* answers,
                                                             size_t room);

/* Replaces the file all at once, and only if it is a model. */
KAFBENCH_MODEL_API kafbench_model_status kafbench_model_save(kafbench_model* model,
                                                             const char* path);

/* A model that was saved frozen, after a holdout, learns from now on. */
KAFBENCH_MODEL_API kafbench_model_status kafbench_model_thaw(kafbench_model* model);

/* The names of the columns that it reads, and of the targets among them, in the order of the
 * answers. Each is null after the last. They last as long as the model, and so does the next. */
KAFBENCH_MODEL_API const char* kafbench_model_column(const kafbench_model* model, size_t index);
KAFBENCH_MODEL_API const char* kafbench_model_target(const kafbench_model* model, size_t index);

/* A few sentences on what it predicts, and on what it must be told when. */
KAFBENCH_MODEL_API const char* kafbench_model_task(const kafbench_model* model);

/* The next thing that it has to say, as on a wild value or a row out of order. Null if there is
 * none. It lasts until the next call of this function. */
KAFBENCH_MODEL_API const char* kafbench_model_remark(kafbench_model* model);

/* NOLINTEND(modernize-use-using, modernize-redundant-void-arg, readability-identifier-naming) */

#ifdef __cplusplus
}
#endif

#endif
