/* Input. It goes through stdio, to interleave with hand-written C's. */
#include "pw_internal.h"

#include <ctype.h>
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>

/* ---- Bytes ---- */

/* Whether the next byte is known to be in stdio's buffer. C has no standard way to ask. */
PW_INLINE bool has_read_ahead(void) {
#if defined(__GLIBC__)
    return stdin->_IO_read_ptr < stdin->_IO_read_end;
#elif defined(__APPLE__) || defined(__FreeBSD__)
    return stdin->_r > 0;
#elif defined(__linux__) /* musl */
    extern size_t __freadahead(FILE *);
    return __freadahead(stdin) > 0;
#else
    return false;
#endif
}

/* Whoever writes the input may be waiting for a prompt. */
PW_NOINLINE static int refill(void) {
    struct pollfd input = {.fd = fileno(stdin), .events = POLLIN};
    if (!feof(stdin) && poll(&input, 1, 0) != 1) pw_flush_output();
    int byte = getchar_unlocked();
    if (byte == EOF && ferror(stdin)) pw_fail("cannot read standard input: %s", strerror(errno));
    return byte;
}

PW_INLINE int next_byte(void) { return PW_UNLIKELY(!has_read_ahead()) ? refill() : getchar_unlocked(); }

pw_word pw_get_char(void) { return (pw_word)(pw_int)next_byte(); }

/* ---- Lines and words ----
 *
 * Their length is not known until they end, so they are gathered in pieces
 * outside the heap, which must have room for them all the while. */

#define PIECE_BYTES (256 * PW_KB - sizeof(void *))

typedef struct piece {
    struct piece *next;
    char bytes[PIECE_BYTES];
} piece;

/* The first piece serves every line, and the others are freed as they are copied. */
static piece *first_piece;

typedef struct {
    piece *last;
    size_t earlier_bytes, last_bytes;
} text;

static piece *new_piece(size_t earlier_bytes) {
    piece *fresh = !earlier_bytes || pw_gc_make_room(earlier_bytes) ? pw_reserve(sizeof(piece)) : NULL;
    if (!fresh) pw_fail_memory();
    return fresh;
}

PW_INLINE text empty_text(void) {
    if (!first_piece) first_piece = new_piece(0);
    return (text){first_piece, 0, 0};
}

PW_INLINE void add_byte(text *gathered, int byte) {
    if (PW_UNLIKELY(gathered->last_bytes == PIECE_BYTES)) {
        gathered->earlier_bytes += PIECE_BYTES;
        gathered->last = gathered->last->next = new_piece(gathered->earlier_bytes);
        gathered->last_bytes = 0;
    }
    gathered->last->bytes[gathered->last_bytes++] = (char)byte;
}

/* The string takes memory only as fast as the pieces give it back. */
static pw_word join_pieces(size_t length) {
    if (length <= PIECE_BYTES) return pw_string_from_bytes(first_piece->bytes, length);
    pw_word cell = pw_allocate_untouched(1 + length / sizeof(pw_word) + 1);
    char *string = (char *)&PW_FIELD(cell, 1);
    PW_FIELD(cell, 0) = length;
    PW_FIELD(string, length / sizeof(pw_word)) = 0;
    piece *from = first_piece;
    for (size_t copied = 0; copied < length; copied += PIECE_BYTES) {
        piece *next = from->next;
        memcpy(string + copied, from->bytes, pw_min(PIECE_BYTES, length - copied));
        if (from != first_piece) pw_unreserve(from, sizeof(piece));
        from = next;
    }
    return (pw_word)string;
}

pw_word pw_read_line(void) {
    text line = empty_text();
    for (int byte = 0; byte != '\n' && (byte = next_byte()) != EOF;) add_byte(&line, byte);
    return join_pieces(line.earlier_bytes + line.last_bytes);
}

pw_word pw_read_word(void) {
    text word = empty_text();
    int byte = next_byte();
    while (isspace(byte)) byte = next_byte();
    for (; byte != EOF && !isspace(byte); byte = next_byte()) add_byte(&word, byte);
    ungetc(byte, stdin);
    return join_pieces(word.earlier_bytes + word.last_bytes);
}
