// 128-bit integers, for products of times and frequencies. GCC and Clang have them on every host that lab86 targets.
#ifndef SIM_WIDE_H
#define SIM_WIDE_H

#include <stdint.h>

__extension__ typedef unsigned __int128 Wide;

static inline uint64_t wide_saturated(Wide value) {
    return value > UINT64_MAX ? UINT64_MAX : (uint64_t)value;
}

#endif
