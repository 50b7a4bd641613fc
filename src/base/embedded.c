#include "base/embedded.h"

#include "base/text.h"

const EmbeddedFile *embedded_find(const EmbeddedFile *list, const char *name) {
    for (; list->name != NULL; list++) {
        if (name_equals(list->name, name)) {
            return list;
        }
    }
    return NULL;
}
