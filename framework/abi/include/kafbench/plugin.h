/* The kafbench plugin interface, in C99.
 *
 * A plugin is a shared library that holds one online estimator and exports one function,
 * kafbench_plugin_entry. The host calls the plugin; the plugin never calls the host.
 *
 * Ownership. Each side frees what it allocates. What the host passes is valid during that call
 * only. What the plugin returns, instances apart, stays valid and unchanged while the library is
 * loaded. Text is UTF-8 and ends with a zero byte. No exception or longjmp may leave a call.
 *
 * Threads. One instance is used by one thread at a time. Different instances may run at once, so
 * they share nothing that changes.
 *
 * Processes. Trials run in workers, which are forked after the library is loaded, so a thread that
 * it starts as it loads is not there (OpenMP's are restarted). A crash, an exit or printing to
 * standard output fails the trial. Messages belong on standard error.
 *
 * Repeatability. What an instance predicts depends on its kafbench_config and the samples that it
 * has learned, and on nothing else: not the clock, nor how the samples were cut into blocks.
 *
 * Versions. The layouts below are frozen for KAFBENCH_ABI_VERSION 1, and every later host loads
 * them. New abilities arrive as new extensions. A host skips a plugin with a newer version.
 */
#ifndef KAFBENCH_PLUGIN_H
#define KAFBENCH_PLUGIN_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this header is C. */
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define KAFBENCH_ABI_VERSION 1

/* ---- Parameters ---------------------------------------------------------------------------- */

/* A parameter's value. Every type travels as numbers. */
typedef struct kafbench_value {
  const double* numbers;
  size_t count; /* 1, or at least 1 for a list */
} kafbench_value;

enum {
  KAFBENCH_REAL = 0,
  KAFBENCH_INTEGER = 1,
  KAFBENCH_BOOLEAN = 2, /* 0 or 1 */
  KAFBENCH_CHOICE = 3,  /* an index into `choices` */
  KAFBENCH_REAL_LIST = 4
};

/* Which ends of the valid range are themselves invalid. */
enum { KAFBENCH_OPEN_MINIMUM = 1, KAFBENCH_OPEN_MAXIMUM = 2 };

/* What a search spreads evenly. */
enum {
  KAFBENCH_SEARCH_NONE = 0,    /* tuned only over a range that a suite gives */
  KAFBENCH_SEARCH_LINEAR = 1,  /* x */
  KAFBENCH_SEARCH_LOG = 2,     /* log x */
  KAFBENCH_SEARCH_NEAR_ONE = 3 /* log(1 - x), for values such as 0.9, 0.99 and 0.999 */
};

/* The one declaration that suite checking, tuning and `kafbench describe` all read.
 *
 * One name has a meaning to the host. `step_decay` shrinks the step over time, which the start of a
 * stream cannot judge, so under the online protocol it is searched only if the suite names it. */
typedef struct kafbench_parameter {
  const char* name;   /* the key in a suite */
  const char* symbol; /* as the literature writes it; may be NULL */
  const char* help;   /* one line */
  uint32_t type;

  /* The host checks each number of a real, an integer or a list against this range. Either end
   * may be infinite. Values are always finite. */
  uint32_t open_ends;
  double minimum;
  double maximum;

  /* For KAFBENCH_CHOICE: at most 32 names, then NULL. */
  const char* const* choices;

  kafbench_value default_value;

  /* May be NULL. Rewrites the host's copy of the default for inputs of this dimension. */
  void (*adapt_default)(size_t dimension, double* numbers, size_t count);

  /* The default and the search range are multiplied by scale^scale_power, so that they suit data
   * in any unit. The scale is the median distance between distinct inputs; the host measures it.
   * A width has power 1 and a pure number 0. Values that a user gives are never scaled. */
  double scale_power;

  /* A search on a list moves its first number over this range, and keeps the default's ratios. */
  uint32_t search;
  double search_minimum;
  double search_maximum;

  /* May be NULL. Names an earlier boolean or choice parameter: this one has an effect only when
   * that one's value v has bit (1 << v) set in `only_with_values`. */
  const char* only_with;
  uint32_t only_with_values;
} kafbench_parameter;

/* ---- The core ------------------------------------------------------------------------------ */

/* One model. The plugin defines this type, or casts to it. */
typedef struct kafbench_instance kafbench_instance;

typedef struct kafbench_config {
  size_t dimension;             /* numbers in one input, at least 1 */
  uint64_t seed;                /* the only source of randomness */
  const kafbench_value* values; /* one for each parameter, in order, checked and scaled */
} kafbench_config;

typedef int32_t kafbench_status;
enum {
  KAFBENCH_OK = 0,
  KAFBENCH_FAILED = 1, /* the trial fails; the host only destroys the instance after this */
  KAFBENCH_REFUSED = 2 /* from `create`: these values do not go together, or with this dimension */
};

/* The host zeroes this before a call. The plugin fills it when it returns anything but OK. */
typedef struct kafbench_error {
  size_t sample; /* the position in the block; the outputs before it are valid */
  char message[504];
} kafbench_error;

enum {
  /* Inputs may hold NaN for a missing value. Otherwise they are finite. Targets always are. */
  KAFBENCH_ACCEPTS_MISSING = 1,
  /* It predicts from past targets alone. Where other algorithms get past targets as inputs, the
   * host has such a baseline learn each of them, with any input, even when the others are frozen.
   */
  KAFBENCH_IGNORES_INPUTS = 2
};

typedef struct kafbench_plugin {
  uint32_t abi_version; /* KAFBENCH_ABI_VERSION; the first field in every version */
  uint32_t flags;

  const char* id;       /* lower-case letters, digits, '-', '_' and '.' */
  const char* version;  /* of this plugin; recorded with results */
  const char* summary;  /* one line */
  const char* citation; /* may be NULL */

  const kafbench_parameter* parameters;
  size_t parameter_count;

  /* Makes an untrained model. The host may create one and destroy it at once, to check a suite. */
  kafbench_status (*create)(const kafbench_config* config, kafbench_instance** instance,
                            kafbench_error* error);

  /* Called once for each instance that `create` made. */
  void (*destroy)(kafbench_instance* instance);

  /* Writes a prediction for each of `count` inputs, which lie one after another in `inputs`.
   * Never changes the model. */
  kafbench_status (*predict)(kafbench_instance* instance, const double* inputs, size_t count,
                             double* predictions, kafbench_error* error);

  /* For each sample in turn: writes what `predict` would give, then learns the target. A
   * prediction must not depend on its own target or on any later sample. A prediction that is not
   * finite needs no error: the host marks the trial as diverged. */
  kafbench_status (*process)(kafbench_instance* instance, const double* inputs,
                             const double* targets, size_t count, double* predictions,
                             kafbench_error* error);

  /* Returns the table of the extension with this name, or NULL. May itself be NULL. */
  const void* (*extension)(const char* name);
} kafbench_plugin;

#if defined(__GNUC__)
#define KAFBENCH_EXPORT __attribute__((visibility("default")))
#else
#define KAFBENCH_EXPORT
#endif

/* The one exported symbol. The host calls it after it loads the library. */
KAFBENCH_EXPORT const kafbench_plugin* kafbench_plugin_entry(void);

/* ---- Extensions ---------------------------------------------------------------------------- */
/* All are optional. A table that is offered has every field set. Only `load` and the clock
 * change the model. */

#define KAFBENCH_EXT_DICTIONARY "kafbench.dictionary/1"
typedef struct kafbench_ext_dictionary {
  /* The number of atoms (basis functions) now. Called between blocks. */
  size_t (*atoms)(const kafbench_instance* instance);
} kafbench_ext_dictionary;

/* A model of the work in a learning step, for comparison with the literature. */
#define KAFBENCH_EXT_COMPLEXITY "kafbench.complexity/1"
typedef struct kafbench_ext_complexity {
  const char* formula; /* in L (dimension), r (atoms) and s (atoms updated) */
  /* The formula's value, with any other parameters at their defaults. An update size of 0 means
   * all atoms. */
  double (*per_step)(size_t dimension, size_t atoms, size_t update_size);
  /* The same for this instance's dimension and parameters, if it had this many atoms. */
  double (*at_size)(const kafbench_instance* instance, size_t atoms);
  /* Its sum over the steps that this instance has learned, each at the size it ended with. */
  double (*total)(const kafbench_instance* instance);
} kafbench_ext_complexity;

/* Without this extension, the host takes the length of the saved state, if there is one. */
#define KAFBENCH_EXT_MEMORY "kafbench.memory/1"
typedef struct kafbench_ext_memory {
  /* What the model keeps from one step to the next, now. Scratch space does not count. */
  size_t (*bytes)(const kafbench_instance* instance);
} kafbench_ext_memory;

#define KAFBENCH_EXT_VARIANCE "kafbench.variance/1"
typedef struct kafbench_ext_variance {
  /* As `predict`, but writes the variance of each target about its prediction, noise included. */
  kafbench_status (*predict_variance)(kafbench_instance* instance, const double* inputs,
                                      size_t count, double* variances, kafbench_error* error);
} kafbench_ext_variance;

/* For a plugin that predicts h'f(u) and moves h along inverse(M) f(u). It needs the dictionary
 * extension too; r below is the number of atoms now, and is at least 1. */
#define KAFBENCH_EXT_GEOMETRY "kafbench.geometry/1"
typedef struct kafbench_ext_geometry {
  /* Writes f(u), r numbers, for each of `count` inputs in turn. */
  kafbench_status (*atom_values)(kafbench_instance* instance, const double* inputs, size_t count,
                                 double* values, kafbench_error* error);
  /* Writes M, r by r, with its regulariser. It is symmetric and positive definite. */
  kafbench_status (*metric)(kafbench_instance* instance, double* entries, kafbench_error* error);
} kafbench_ext_geometry;

/* Saving and loading. The host stores the configuration and a checksum beside the bytes. Users keep
 * saved models, so put a version of your own in the bytes, and go on reading the older ones. */
#define KAFBENCH_EXT_STATE "kafbench.state/1"
typedef struct kafbench_ext_state {
  /* Sets *size to the length of the state, and writes the state if `capacity` is enough. The host
   * first asks with a capacity of 0. */
  kafbench_status (*save)(kafbench_instance* instance, char* bytes, size_t capacity, size_t* size,
                          kafbench_error* error);
  /* Called once, on a new instance with the configuration of the one that saved. From then on it
   * must predict and learn exactly as that one would have. */
  kafbench_status (*load)(kafbench_instance* instance, const char* bytes, size_t size,
                          kafbench_error* error);
} kafbench_ext_state;

/* For a baseline that answers with an earlier target. Given the changes of a series, it would
 * repeat the last change, and no longer be the naive forecast that a reader takes it for. */
#define KAFBENCH_EXT_BASELINE "kafbench.baseline/1"
typedef struct kafbench_ext_baseline {
  /* Not 0 if a dataset's `difference` should pass it by. A suite can still set that for it. */
  int32_t (*repeats_targets)(void);
} kafbench_ext_baseline;

/* For a baseline whose answer depends on how many rows have passed, as a seasonal one's does. */
#define KAFBENCH_EXT_CLOCK "kafbench.clock/1"
typedef struct kafbench_ext_clock {
  /* Called on a new instance: each prediction is for `rows` rows after the last one that has
   * passed. Returns 0 if that makes no difference with these parameters. Otherwise every row passes
   * in order, by `process` if its target may be learned, and else by `skip`. Samples that are
   * shuffled, and those of a stream that has no pipeline, come without either call. */
  int32_t (*start)(kafbench_instance* instance, size_t rows);
  void (*skip)(kafbench_instance* instance);
} kafbench_ext_clock;

/* For a model with a memory of its inputs, such as a delay line. `process` moves that memory on,
 * and `predict` must not. So a frozen model, which gets `predict` alone, would answer the whole
 * test set with the memory of its last training sample. */
#define KAFBENCH_EXT_ADVANCE "kafbench.advance/1"
typedef struct kafbench_ext_advance {
  /* This one input has passed, and nothing is learned. Called after each prediction of a frozen
   * model, and never for an input that `process` has had. */
  kafbench_status (*advance)(kafbench_instance* instance, const double* input,
                             kafbench_error* error);
} kafbench_ext_advance;

/* For a parameter that has an effect in either of two cases, as a degree does if either of two
 * kernels is a polynomial. */
#define KAFBENCH_EXT_CONDITIONS "kafbench.conditions/1"
typedef struct kafbench_condition {
  const char* name; /* as `only_with`, or NULL */
  uint32_t values;  /* as `only_with_values` */
} kafbench_condition;

typedef struct kafbench_ext_conditions {
  /* One for each parameter, in order. It has an effect if this holds, even if `only_with` does not.
   */
  const kafbench_condition* alternatives;
} kafbench_ext_conditions;

/* What a reader who is choosing among many plugins is told. Each is one line. */
#define KAFBENCH_EXT_GUIDE "kafbench.guide/1"
typedef struct kafbench_ext_guide {
  const char* family;   /* plugins with the same text are listed together */
  const char* use_when; /* a sentence; may be empty */
} kafbench_ext_guide;

/* For a plugin that can choose some of its own parameters from samples, without a search. */
#define KAFBENCH_EXT_ESTIMATE "kafbench.estimate/1"
typedef struct kafbench_estimate {
  /* NULL for a parameter that keeps its value. Otherwise it holds that value, and has room for
   * `count` numbers or one for each input, whichever is more. The plugin writes its estimate here.
   */
  double* numbers;
  size_t count;
} kafbench_estimate;

typedef struct kafbench_estimation {
  const double* inputs; /* consecutive samples, as `process` would get them; none is ever scored */
  const double* targets;
  size_t count;
  double scale;                 /* see kafbench_parameter.scale_power */
  kafbench_estimate* estimates; /* one for each parameter, in order */
} kafbench_estimation;

typedef struct kafbench_ext_estimate {
  const char* method; /* completes "estimated by", such as "marginal likelihood" */
  /* The names of the parameters that it can estimate, then NULL. The first `usual` of them are
   * estimated if a suite names none. */
  const char* const* parameters;
  size_t usual;
  /* Needs no instance, and must be repeatable. `objective` gets the least value that it found of
   * whatever it minimises. The host checks each estimate against its parameter's valid range. */
  kafbench_status (*estimate)(const kafbench_config* config, const kafbench_estimation* request,
                              double* objective, kafbench_error* error);
} kafbench_ext_estimate;

/* For a plugin that takes complex values itself. Any other is given their real and imaginary parts
 * as inputs, and has a model for each part of the target.
 *
 * Complex models are those of a second table, with its own functions and extensions. A complex
 * value there is two doubles, the real part first, as in C99 and C++. That holds for each input,
 * target and prediction. kafbench_config.dimension counts complex values, and so does L in the
 * complexity formula, but the multiplications that it counts are real ones. A variance is one
 * double, the mean of |target - prediction|^2. */
#define KAFBENCH_EXT_COMPLEX "kafbench.complex/1"

/* The data for which a parameter has a meaning. */
enum { KAFBENCH_FOR_ANY_DATA = 0, KAFBENCH_FOR_REAL_DATA = 1, KAFBENCH_FOR_COMPLEX_DATA = 2 };

typedef struct kafbench_ext_complex {
  /* The host reads its four functions, and its extensions for the dictionary, complexity, memory,
   * variance, state, advance, clock, outputs and delay line. All else, the parameters too, is the
   * first table's. */
  const kafbench_plugin* table;
  /* One of the above for each parameter, in order. On other data the host refuses a value for it,
   * never searches it, and passes its default. */
  const uint32_t* domains;
} kafbench_ext_complex;

/* For a plugin whose outputs can share their work, such as a dictionary. Any other has a model for
 * each output. */
#define KAFBENCH_EXT_OUTPUTS "kafbench.outputs/1"
typedef struct kafbench_ext_outputs {
  /* As the table's own `create`, for at least 2 outputs. Every other call takes the instance as
   * usual, but a sample then has so many targets, predictions and variances, side by side. The
   * complexity extension counts for all of them. Its geometry is never asked for. */
  kafbench_status (*create)(const kafbench_config* config, size_t outputs,
                            kafbench_instance** instance, kafbench_error* error);
} kafbench_ext_outputs;

/* For a plugin that can read the lags of a signal where they lie.
 *
 * In a long filter, each input is the one before it with a new value in front: a delay line. To
 * copy 1,024 lags for every sample would take longer than the filter's own step. So where
 * consecutive samples are such, the host hands over the signal itself. */
#define KAFBENCH_EXT_DELAY_LINE "kafbench.delay-line/1"

/* With either of these, the host refuses shuffled samples, several series and complex values that
 * the plugin does not take itself. It also gives all the lags of a signal one mean and one
 * deviation, so that they are still a delay line once they are standardised. */
enum {
  /* Its inputs must be the lags of one signal, latest first. They may still come through the
   * table's own `process`, and may jump where a row is missing. */
  KAFBENCH_NEEDS_LAGS = 1,
  /* Its answer rests on its earlier answers. So each sample must be learned, or else advanced,
   * before the next is predicted, and the host refuses a horizon above 1. */
  KAFBENCH_NEEDS_TURNS = 2
};

typedef struct kafbench_ext_delay_line {
  uint32_t needs; /* a sum of the above, or 0 */
  /* Must do exactly what the table's own `process` would. `signal` has count + dimension - 1
   * values, latest first, so the input of sample n starts at value count - 1 - n. For the values
   * 1, 2, 3, 4 and three lags it is {4, 3, 2, 1}, and the inputs are {3, 2, 1} and {4, 3, 2}.
   *
   * A prediction must not depend on the values in front of its own input. The first input of one
   * call need not follow the last of the call before. */
  kafbench_status (*process)(kafbench_instance* instance, const double* signal,
                             const double* targets, size_t count, double* predictions,
                             kafbench_error* error);
} kafbench_ext_delay_line;

/* For a plugin that picks vector code at run time, which changes how its sums are rounded. */
#define KAFBENCH_EXT_INSTRUCTION_SET "kafbench.instruction-set/1"
typedef struct kafbench_ext_instruction_set {
  /* The sets that this machine can run, best first, then NULL. One is named "portable". */
  const char* (*available)(size_t index);
  /* Makes the whole library use one of them. Called only while it has no instance. */
  void (*pin)(size_t index);
  /* The set in use: the best, until `pin` is called. */
  const char* (*current)(void);
} kafbench_ext_instruction_set;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
