// Every part type that a board file can name.
#ifndef DEVICES_CATALOG_H
#define DEVICES_CATALOG_H

#include "sim/part.h"

// Ends with NULL.
extern const PartType *const catalog_types[];

// Ignores case. NULL if there is none.
const PartType *catalog_find(const char *name);

#endif
