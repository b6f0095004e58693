/* Serves a saved model. Each argument after the model is one row, such as rain=1.5,level=2.31.
 *
 *     cc serve.c $(pkg-config --cflags --libs kafbench) -o serve
 *     ./serve river.model 'date=2024-03-08,rain=1.5,level=2.31' 'date=2024-03-09,rain=0'
 */
#include <kafbench/model.h>
#include <stdio.h>
#include <string.h>

enum { most_cells = 64 };

/* Cuts the text into cells, and returns how many there are. A program that has numbers would put
 * them in `number`, and leave `text` null. */
static size_t cut(char* text, kafbench_cell* cells) {
  size_t count = 0;
  for (char* name = strtok(text, ","); name != NULL && count < most_cells;
       name = strtok(NULL, ",")) {
    char* value = name + strcspn(name, "=");
    if (*value != 0) *value++ = 0;
    cells[count++] = (kafbench_cell){.name = name, .text = value};
  }
  return count;
}

int main(int argc, char** argv) {
  kafbench_model* model = kafbench_model_open(argc > 1 ? argv[1] : NULL, NULL);
  kafbench_model_status status = model != NULL ? KAFBENCH_MODEL_OK : KAFBENCH_MODEL_BAD_INPUT;

  for (int row = 2; row < argc && status == KAFBENCH_MODEL_OK; ++row) {
    kafbench_cell cells[most_cells];
    kafbench_answer answer;
    status = kafbench_model_take(model, cells, cut(argv[row], cells), &answer, 1);
    printf("%.17g (%g to %g)%s\n", answer.prediction, answer.lower, answer.upper,
           answer.is_alarm ? " alarm" : "");
  }

  if (status == KAFBENCH_MODEL_OK) status = kafbench_model_save(model, argv[1]);
  if (status != KAFBENCH_MODEL_OK) fprintf(stderr, "%s\n", kafbench_model_error());
  kafbench_model_close(model);
  return (int)status;
}
