/* The twin of main.pawns. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef enum { NUMBER, X, ADD, MUL, POW, LN, EXP } kind;

typedef struct expr {
    kind kind;
    long n;
    const struct expr *f, *g;
} expr;

static const expr zero = {.kind = NUMBER, .n = 0}, one = {.kind = NUMBER, .n = 1}, x = {.kind = X};

/* Everything a round allocates dies with it. */
static _Alignas(void *) char arena[1 << 24];
static size_t arena_used;

static void *allocate(size_t size) {
    if (size > sizeof arena - arena_used)
        abort();
    arena_used += size;
    return arena + arena_used - size;
}

static const expr *make(kind k, long n, const expr *f, const expr *g) {
    expr *e = allocate(sizeof *e);
    *e = (expr){k, n, f, g};
    return e;
}

static const expr *number(long n) { return make(NUMBER, n, NULL, NULL); }

static bool is(const expr *e, long n) { return e->kind == NUMBER && e->n == n; }

static const expr *add(const expr *f, const expr *g) {
    if (f->kind == NUMBER && g->kind == NUMBER)
        return number(f->n + g->n);
    return is(f, 0) ? g : is(g, 0) ? f : make(ADD, 0, f, g);
}

static const expr *mul(const expr *f, const expr *g) {
    if (f->kind == NUMBER && g->kind == NUMBER)
        return number(f->n * g->n);
    if (is(f, 0) || is(g, 1))
        return f;
    if (is(g, 0) || is(f, 1))
        return g;
    if (f->kind == NUMBER && g->kind == MUL && g->f->kind == NUMBER)
        return make(MUL, 0, number(f->n * g->f->n), g->g);
    return g->kind == NUMBER ? mul(g, f) : make(MUL, 0, f, g);
}

static const expr *power(const expr *f, long n) { return n == 0 ? &one : n == 1 ? f : make(POW, n, f, NULL); }

static const expr *derive(const expr *e) {
    switch (e->kind) {
    case NUMBER: return &zero;
    case X: return &one;
    case ADD: return add(derive(e->f), derive(e->g));
    case MUL: return add(mul(derive(e->f), e->g), mul(e->f, derive(e->g)));
    case POW: return mul(mul(number(e->n), power(e->f, e->n - 1)), derive(e->f));
    case LN: return mul(derive(e->f), power(e->f, -1));
    case EXP: return mul(e, derive(e->f));
    }
    abort();
}

static long size(const expr *e) { return 1 + (e->f ? size(e->f) : 0) + (e->g ? size(e->g) : 0); }

int main(void) {
    long total = 0;
    for (long round = 600; round > 0; round--) {
        const expr *x_to_x = make(EXP, 0, mul(&x, make(LN, 0, &x, NULL)), NULL);
        const expr *e = mul(x_to_x, power(add(&x, number(round)), round % 5 + 2));
        for (int count = 7; count > 0; count--)
            e = derive(e);
        total += size(e);
        arena_used = 0;
    }
    printf("%ld\n", total);
    return 0;
}
