/* Arrays of bits. A range runs from `start` up to, but not including, `end`. */
#ifndef PW_BITMAP_H
#define PW_BITMAP_H

#include "pw_internal.h"

#define PW_ALL_BITS (~(uint64_t)0)

PW_INLINE bool pw_bit(const uint64_t *bits, size_t index) { return bits[index / 64] >> index % 64 & 1; }

/* Without a flag for a newer x86-64, gcc's built-in function for this is a call. */
PW_INLINE size_t pw_count_bits(uint64_t bits) {
    bits -= bits >> 1 & 0x5555555555555555;
    bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
    return ((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
}

/* The first bit in the range that has `value`, or else `end`. */
PW_INLINE size_t pw_find_bit(const uint64_t *bits, size_t start, size_t end, bool value) {
    for (size_t at = start; at < end; at = (at | 63) + 1) {
        uint64_t matches = (value ? bits[at / 64] : ~bits[at / 64]) >> at % 64;
        if (matches) return pw_min(end, at + (size_t)__builtin_ctzll(matches));
    }
    return end;
}

PW_INLINE void pw_fill_bits(uint64_t *bits, size_t start, size_t end, bool value) {
    for (size_t at = start; at < end; at = (at | 63) + 1) {
        uint64_t mask = PW_ALL_BITS >> (64 - pw_min(64, end - at)) << at % 64;
        bits[at / 64] = value ? bits[at / 64] | mask : bits[at / 64] & ~mask;
    }
}

#endif
