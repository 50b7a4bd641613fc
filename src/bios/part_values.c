#include "bios/part_values.h"

int32_t part_integer(const Part *part, const char *name) {
    uint32_t element = 0;
    int32_t value = part != NULL ? part_type_find_value(part->type, name, &element) : -1;
    if (value < 0) {
        return 0;
    }
    Text scratch = {0};
    int64_t integer = part->type->get(part, (uint32_t)value, element, &scratch).integer;
    text_free(&scratch);
    return (int32_t)integer;
}

void part_set_integer(Part *part, const char *name, int32_t integer) {
    uint32_t element = 0;
    int32_t value = part_type_find_value(part->type, name, &element);
    if (value >= 0) {
        part->type->set(part, (uint32_t)value, element, value_of_integer(integer));
    }
}
