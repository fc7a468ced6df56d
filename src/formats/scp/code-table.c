#include "formats/scp/code-table.h"

#include <math.h>

#include "formats/scp/bytes.h"

#define ENTRY_BITS 72
#define ROUNDS 3
/* Readers that hold a code and its value in 32 bits can follow this. */
#define MAX_CODE_BITS 16
/* What the choice of tables may assume for a symbol that has no code yet. */
#define UNSEEN_BITS 28

static guint width_of(gint32 value)
{
    guint magnitude = value < 0 ? ~value : value;
    return magnitude ? g_bit_storage(magnitude) + 1 : 1;
}

guint iso_scp_symbol_of(gint32 value)
{
    if (ABS(value) <= ISO_SCP_LITERAL_LIMIT)
        return value + ISO_SCP_LITERAL_LIMIT;
    return ISO_SCP_FIRST_ESCAPE + width_of(value);
}

static guint width_of_symbol(guint symbol)
{
    return symbol < ISO_SCP_LITERAL_COUNT ? width_of((int)symbol - ISO_SCP_LITERAL_LIMIT)
                                          : symbol - ISO_SCP_FIRST_ESCAPE;
}

/* Which symbols have an entry, and how often each is then used. */
typedef struct {
    double total;
    guint uses[ISO_SCP_SYMBOL_COUNT];
    guint escape_of[ISO_SCP_MAX_WIDTH + 1]; /* the width that values of each width are sent in */
} Alphabet;

/* Of an entry and its uses. No code is shorter than a bit. */
static double entry_bits(const Alphabet *alphabet, double uses, guint extra_bits)
{
    return uses > 0 ? ENTRY_BITS + uses * (fmax(log2(alphabet->total / uses), 1) + extra_bits) : 0;
}

/* Splits the widths into groups that share an escape, for the values without a literal. */
static void choose_escapes(Alphabet *alphabet, const guint *counts)
{
    guint below[ISO_SCP_MAX_WIDTH + 1] = {0};
    for (guint symbol = 0; symbol < ISO_SCP_FIRST_SWITCH; symbol++) {
        if (symbol >= ISO_SCP_LITERAL_COUNT || alphabet->uses[symbol] == 0)
            below[width_of_symbol(symbol)] += counts[symbol];
    }
    double best[ISO_SCP_MAX_WIDTH + 1] = {0};
    guint start[ISO_SCP_MAX_WIDTH + 1] = {0};
    for (guint width = 1; width <= ISO_SCP_MAX_WIDTH; width++) {
        below[width] += below[width - 1];
        best[width] = INFINITY;
        for (guint from = 0; from < width; from++) {
            double bits = best[from] + entry_bits(alphabet, below[width] - below[from], width);
            if (bits < best[width]) {
                best[width] = bits;
                start[width] = from;
            }
        }
    }
    for (guint top = ISO_SCP_MAX_WIDTH; top > 0; top = start[top]) {
        for (guint width = start[top] + 1; width <= top; width++) {
            alphabet->escape_of[width] = top;
            alphabet->uses[ISO_SCP_FIRST_ESCAPE + width] =
                width == top ? below[top] - below[start[top]] : 0;
        }
    }
}

/* Gives each value a literal or takes it away, whichever is smaller under the present escapes. */
static void choose_literals(Alphabet *alphabet, const guint *counts)
{
    for (guint symbol = 0; symbol < ISO_SCP_LITERAL_COUNT; symbol++) {
        guint count = counts[symbol];
        if (count == 0)
            continue;
        guint width = alphabet->escape_of[width_of_symbol(symbol)];
        guint *escaped = &alphabet->uses[ISO_SCP_FIRST_ESCAPE + width];
        guint others = *escaped - (alphabet->uses[symbol] ? 0 : count);
        gboolean pays = entry_bits(alphabet, count, 0) + entry_bits(alphabet, others, width) <
                        entry_bits(alphabet, others + count, width);
        alphabet->uses[symbol] = pays ? count : 0;
        *escaped = pays ? others : others + count;
    }
}

/* Huffman's algorithm. Gives the longest length. */
static guint find_lengths(const guint *uses, guint least_weight, guint8 *lengths)
{
    guint symbols[ISO_SCP_SYMBOL_COUNT], groups[ISO_SCP_SYMBOL_COUNT];
    guint64 weights[ISO_SCP_SYMBOL_COUNT];
    guint count = 0;
    for (guint symbol = 0; symbol < ISO_SCP_SYMBOL_COUNT; symbol++) {
        lengths[symbol] = 0;
        if (uses[symbol] == 0)
            continue;
        symbols[count] = symbol;
        groups[count] = count;
        weights[count++] = MAX(uses[symbol], least_weight);
    }
    if (count == 1)
        lengths[symbols[0]] = 1;

    guint longest = 0;
    for (guint joins = 1; joins < count; joins++) {
        guint lightest = 0, second = 1;
        for (guint i = 1; i < count; i++) {
            if (weights[i] < weights[lightest]) {
                second = lightest;
                lightest = i;
            } else if (weights[i] < weights[second]) {
                second = i;
            }
        }
        weights[lightest] += weights[second];
        weights[second] = G_MAXUINT64;
        for (guint i = 0; i < count; i++) {
            if (groups[i] != lightest && groups[i] != second)
                continue;
            groups[i] = lightest;
            lengths[symbols[i]]++;
            longest = MAX(longest, lengths[symbols[i]]);
        }
    }
    return longest;
}

static void find_costs(IsoScpCodeTable *table)
{
    guint8 escaped[ISO_SCP_MAX_WIDTH + 2] = {[ISO_SCP_MAX_WIDTH + 1] = G_MAXUINT8};
    for (guint width = ISO_SCP_MAX_WIDTH; width > 0; width--) {
        guint length = table->lengths[ISO_SCP_FIRST_ESCAPE + width];
        escaped[width] = MIN(escaped[width + 1], length ? length + width : G_MAXUINT8);
    }
    for (guint symbol = 0; symbol < ISO_SCP_SYMBOL_COUNT; symbol++) {
        guint bits = symbol < ISO_SCP_FIRST_SWITCH ? escaped[width_of_symbol(symbol)] : G_MAXUINT8;
        gboolean is_escape = symbol >= ISO_SCP_LITERAL_COUNT && symbol < ISO_SCP_FIRST_SWITCH;
        if (!is_escape && table->lengths[symbol] > 0)
            bits = MIN(bits, table->lengths[symbol]);
        table->costs[symbol] = bits == G_MAXUINT8 ? UNSEEN_BITS : bits;
    }
}

guint64 iso_scp_code_table_fit(IsoScpCodeTable *table)
{
    Alphabet alphabet = {0};
    for (guint symbol = 0; symbol < ISO_SCP_SYMBOL_COUNT; symbol++) {
        alphabet.total += table->counts[symbol];
        /* An entry saves a few bits at each use, so a rarer value cannot pay for one. */
        if (symbol >= ISO_SCP_FIRST_SWITCH || table->counts[symbol] >= ENTRY_BITS / 2)
            alphabet.uses[symbol] = table->counts[symbol];
    }
    choose_escapes(&alphabet, table->counts);
    for (guint round = 0; round < ROUNDS; round++) {
        choose_literals(&alphabet, table->counts);
        choose_escapes(&alphabet, table->counts);
    }
    guint least_weight = 1;
    while (find_lengths(alphabet.uses, least_weight, table->lengths) > MAX_CODE_BITS)
        least_weight *= 2;
    find_costs(table);

    guint64 bits = 0;
    for (guint symbol = 0; symbol < ISO_SCP_SYMBOL_COUNT; symbol++)
        bits += (guint64)table->counts[symbol] * table->costs[symbol] +
                (table->lengths[symbol] ? ENTRY_BITS : 0);
    return bits;
}

static void write_entry(GByteArray *out, guint symbol, guint length, guint32 code)
{
    gboolean is_literal = symbol < ISO_SCP_LITERAL_COUNT;
    gboolean is_switch = symbol >= ISO_SCP_FIRST_SWITCH;
    iso_scp_put_u8(out, length);
    iso_scp_put_u8(out, length + (is_literal || is_switch ? 0 : width_of_symbol(symbol)));
    iso_scp_put_u8(out, !is_switch);
    iso_scp_put_u16(out, is_literal  ? symbol - ISO_SCP_LITERAL_LIMIT
                         : is_switch ? symbol - ISO_SCP_FIRST_SWITCH + 1
                                     : 0);
    /* The file has the first bit of the stream lowest. */
    guint32 reversed = 0;
    for (guint bit = 0; bit < length; bit++)
        reversed = reversed << 1 | (code >> bit & 1);
    iso_scp_put_u32(out, reversed);
}

void iso_scp_code_table_write(const IsoScpCodeTable *table, GByteArray *out)
{
    guint count = 0;
    for (guint symbol = 0; symbol < ISO_SCP_SYMBOL_COUNT; symbol++)
        count += table->lengths[symbol] > 0;
    iso_scp_put_u16(out, count);
    guint32 code = 0;
    for (guint length = 1; length <= MAX_CODE_BITS; length++, code <<= 1) {
        for (guint symbol = 0; symbol < ISO_SCP_SYMBOL_COUNT; symbol++) {
            if (table->lengths[symbol] == length)
                write_entry(out, symbol, length, code++);
        }
    }
}
