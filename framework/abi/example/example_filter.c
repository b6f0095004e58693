/* A whole plugin in C, against the bare header: the normalised sign-error LMS filter,
 *
 *   w += step * sign(e) * spread * u / (u'u),
 *
 * where `spread` is the running mean of |e|. An outlier moves it no further than any other sample.
 *
 *   cc -shared -fPIC -I PREFIX/include example_filter.c -o example-filter.so
 */
#include <kafbench/plugin.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct kafbench_instance {
  size_t dimension;
  double step;
  double state[]; /* the weights, then the spread */
};

static size_t state_size(size_t dimension) { return (dimension + 1) * sizeof(double); }

static kafbench_status fail(kafbench_error* error, const char* message) {
  snprintf(error->message, sizeof error->message, "%s", message);
  return KAFBENCH_FAILED;
}

static double dot(const double* a, const double* b, size_t count) {
  double sum = 0;
  for (size_t i = 0; i < count; ++i) sum += a[i] * b[i];
  return sum;
}

static kafbench_status create(const kafbench_config* config, kafbench_instance** instance,
                              kafbench_error* error) {
  kafbench_instance* self = calloc(1, sizeof *self + state_size(config->dimension));
  if (self == NULL) return fail(error, "out of memory");
  self->dimension = config->dimension;
  self->step = config->values[0].numbers[0];
  *instance = self;
  return KAFBENCH_OK;
}

static void destroy(kafbench_instance* self) { free(self); }

static kafbench_status predict(kafbench_instance* self, const double* inputs, size_t count,
                               double* predictions, kafbench_error* error) {
  (void)error;
  for (size_t n = 0; n < count; ++n)
    predictions[n] = dot(self->state, inputs + n * self->dimension, self->dimension);
  return KAFBENCH_OK;
}

static kafbench_status process(kafbench_instance* self, const double* inputs, const double* targets,
                               size_t count, double* predictions, kafbench_error* error) {
  double* spread = &self->state[self->dimension];
  for (size_t n = 0; n < count; ++n) {
    const double* u = inputs + n * self->dimension;
    predict(self, u, 1, &predictions[n], error);
    const double sign = targets[n] < predictions[n] ? -1 : 1;
    *spread += 0.01 * (sign * (targets[n] - predictions[n]) - *spread);
    const double power = dot(u, u, self->dimension);
    for (size_t l = 0; l < self->dimension && power > 0; ++l)
      self->state[l] += self->step * sign * *spread * u[l] / power;
  }
  return KAFBENCH_OK;
}

/* The state is a version byte, then the numbers as they lie in memory. */
static kafbench_status save(kafbench_instance* self, char* bytes, size_t capacity, size_t* size,
                            kafbench_error* error) {
  (void)error;
  *size = 1 + state_size(self->dimension);
  if (capacity >= *size) {
    bytes[0] = 1;
    memcpy(bytes + 1, self->state, *size - 1);
  }
  return KAFBENCH_OK;
}

static kafbench_status load(kafbench_instance* self, const char* bytes, size_t size,
                            kafbench_error* error) {
  if (size != 1 + state_size(self->dimension) || bytes[0] != 1) return fail(error, "unknown state");
  memcpy(self->state, bytes + 1, size - 1);
  return KAFBENCH_OK;
}

static const void* extension(const char* name) {
  static const kafbench_ext_state state = {save, load};
  return strcmp(name, KAFBENCH_EXT_STATE) == 0 ? &state : NULL;
}

const kafbench_plugin* kafbench_plugin_entry(void) {
  static const double default_step = 0.1;
  static const kafbench_parameter step = {.name = "step",
                                          .help = "Step size.",
                                          .type = KAFBENCH_REAL,
                                          .minimum = 0,
                                          .maximum = 1,
                                          .open_ends = KAFBENCH_OPEN_MINIMUM,
                                          .default_value = {&default_step, 1}};
  static const kafbench_plugin plugin = {
      .abi_version = KAFBENCH_ABI_VERSION,
      .id = "example-filter",
      .version = "1",
      .summary = "Linear filter that follows the sign of its error",
      .parameters = &step,
      .parameter_count = 1,
      .create = create,
      .destroy = destroy,
      .predict = predict,
      .process = process,
      .extension = extension};
  return &plugin;
}
