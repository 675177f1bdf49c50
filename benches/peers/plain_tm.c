/* A plain table-driven Turing machine: one table entry a step, and nothing cleverer.
 *
 * Compile with -DTAPES=n, so that the loops over tapes unroll. Standard input is all numbers:
 *   the states, the symbols (0 is the blank) and the start state;
 *   for each state and each tuple of symbols, the next state (-1 to halt), then a write and a shift a tape;
 *   for each tape, a length and that many symbols.
 * Standard output is the last state and the steps, then a line a tape without its outer blanks.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { CELLS = 1 << 20 };

struct entry {
    int32_t next_row;
    uint8_t write[TAPES];
    int8_t shift[TAPES];
};

static uint8_t tapes[TAPES][CELLS];

static _Noreturn void fail(const char *why) {
    fprintf(stderr, "plain_tm: %s\n", why);
    exit(2);
}

static int number(void) {
    int value;
    if (scanf("%d", &value) != 1) fail("expected a number");
    return value;
}

static void print_tape(const uint8_t *tape) {
    size_t start = 0, end = CELLS;
    while (start < end && tape[start] == 0) start++;
    while (start < end && tape[end - 1] == 0) end--;
    for (size_t at = start; at < end; at++) printf("%d ", tape[at]);
    putchar('\n');
}

int main(void) {
    const int states = number(), symbols = number(), start = number();
    int width = 1;
    for (int tape = 0; tape < TAPES; tape++) width *= symbols;

    struct entry *table = calloc((size_t)states * width, sizeof *table);
    if (table == NULL) fail("out of memory");
    for (struct entry *entry = table; entry < table + states * width; entry++) {
        entry->next_row = number() * width;
        for (int tape = 0; tape < TAPES; tape++) {
            entry->write[tape] = (uint8_t)number();
            entry->shift[tape] = (int8_t)number();
        }
    }

    size_t heads[TAPES];
    for (int tape = 0; tape < TAPES; tape++) {
        const int length = number();
        if (length > CELLS / 2) fail("the input is too long");
        heads[tape] = CELLS / 2;
        for (int at = 0; at < length; at++) tapes[tape][CELLS / 2 + at] = (uint8_t)number();
    }

    int row = start * width;
    unsigned long long steps = 0;
    for (;; steps++) {
        int read = 0;
        for (int tape = 0; tape < TAPES; tape++) read = read * symbols + tapes[tape][heads[tape]];
        const struct entry *entry = &table[row + read];
        if (entry->next_row < 0) break;
        row = entry->next_row;
        for (int tape = 0; tape < TAPES; tape++) {
            const size_t head = heads[tape];
            heads[tape] += (size_t)entry->shift[tape];
            tapes[tape][head] = entry->write[tape];
            if (heads[tape] >= CELLS) fail("a head ran off its tape");
        }
    }

    printf("%d %llu\n", row / width, steps);
    for (int tape = 0; tape < TAPES; tape++) print_tape(tapes[tape]);
    free(table);
    return 0;
}
