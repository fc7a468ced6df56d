/* Two steps take turns: each table is fitted to the values that it has, and each lead takes the
 * cheapest path through the tables, switches included. */
#include "formats/scp/table-fit.h"

#include <math.h>

#include "formats/scp/code-table.h"

#define MAX_TABLES ISO_SCP_MAX_FITTED_TABLES
#define MAX_ROUNDS 12
/* A round that saves less than this share ends the fitting. */
#define LEAST_GAIN 0.0003
/* Values on each side that say how lively the signal is at a place. */
#define NEIGHBOURS 4

typedef struct {
    guint16 *symbols; /* of all leads, one after the other */
    gsize count;
    GArray *lead_ends; /* gsize */
} Symbols;

typedef struct {
    guint table_count;
    IsoScpCodeTable tables[MAX_TABLES];
    guint8 *choices;
    guint64 bits;
} Fit;

static void clear_symbols(Symbols *symbols)
{
    g_free(symbols->symbols);
    g_array_unref(symbols->lead_ends);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Symbols, clear_symbols)

static Symbols new_symbols(gsize room)
{
    return (Symbols){g_new(guint16, room + 1), 0, g_array_new(FALSE, FALSE, sizeof(gsize))};
}

static gboolean add_trace(Symbols *symbols, const IsoScpTrace *trace, guint differences)
{
    for (guint lead = 0; lead < trace->lead_count && trace->length > 0; lead++) {
        const gint32 *values = iso_scp_trace_lead(trace, lead);
        for (gint64 i = 0; i < trace->length; i++) {
            gint32 value = values[i];
            if (differences > 0 && i >= differences)
                value -= differences == 1 ? values[i - 1] : 2 * values[i - 1] - values[i - 2];
            if (value < G_MININT16 || value > G_MAXINT16)
                return FALSE;
            symbols->symbols[symbols->count++] = iso_scp_symbol_of(value);
        }
        g_array_append_val(symbols->lead_ends, symbols->count);
    }
    return TRUE;
}

static guint magnitude_of(guint symbol)
{
    return symbol < ISO_SCP_LITERAL_COUNT ? (guint)ABS((int)symbol - ISO_SCP_LITERAL_LIMIT)
                                          : 2 * ISO_SCP_LITERAL_LIMIT;
}

/* For each value, the summed size of its neighbours. */
static guint16 *measure_activity(const Symbols *symbols)
{
    guint16 *activity = g_new(guint16, symbols->count + 1);
    guint sum = 0;
    for (gsize i = 0; i < symbols->count + NEIGHBOURS; i++) {
        if (i < symbols->count)
            sum += magnitude_of(symbols->symbols[i]);
        if (i > 2 * NEIGHBOURS)
            sum -= magnitude_of(symbols->symbols[i - 2 * NEIGHBOURS - 1]);
        if (i >= NEIGHBOURS)
            activity[i - NEIGHBOURS] = sum - magnitude_of(symbols->symbols[i - NEIGHBOURS]);
    }
    return activity;
}

double iso_scp_estimate_bits(const IsoScpTrace *trace, guint differences)
{
    g_auto(Symbols) symbols = new_symbols(trace->lead_count * trace->length);
    if (!add_trace(&symbols, trace, differences))
        return INFINITY;
    /* The entropy of the values, and the bits that follow the escapes. */
    guint counts[ISO_SCP_FIRST_SWITCH] = {0};
    for (gsize i = 0; i < symbols.count; i++)
        counts[symbols.symbols[i]]++;
    double bits = 0;
    for (guint symbol = 0; symbol < ISO_SCP_FIRST_SWITCH; symbol++) {
        guint extra_bits = symbol < ISO_SCP_LITERAL_COUNT ? 0 : symbol - ISO_SCP_FIRST_ESCAPE;
        if (counts[symbol] > 0)
            bits += counts[symbol] *
                    (fmax(log2((double)symbols.count / counts[symbol]), 1) + extra_bits);
    }
    return bits;
}

static void fit_to_choices(Fit *fit, const Symbols *symbols)
{
    for (guint table = 0; table < fit->table_count; table++)
        memset(fit->tables[table].counts, 0, sizeof fit->tables[table].counts);
    gsize i = 0;
    for (guint lead = 0; lead < symbols->lead_ends->len; lead++) {
        guint table = 0;
        for (; i < g_array_index(symbols->lead_ends, gsize, lead); i++) {
            if (fit->choices[i] != table)
                fit->tables[table].counts[ISO_SCP_FIRST_SWITCH + fit->choices[i]]++;
            table = fit->choices[i];
            fit->tables[table].counts[symbols->symbols[i]]++;
        }
    }
    fit->bits = 0;
    for (guint table = 0; table < fit->table_count; table++)
        fit->bits += iso_scp_code_table_fit(&fit->tables[table]);
}

/* Viterbi's algorithm over one lead, which starts in the first table. */
static void choose_path(const Fit *fit, const guint16 *symbols, gsize count, guint8 *choices)
{
    guint tables = fit->table_count;
    g_autofree guint8 *came_from = g_malloc(count * tables);
    guint switch_bits[MAX_TABLES][MAX_TABLES];
    guint bits[MAX_TABLES];
    for (guint to = 0; to < tables; to++) {
        bits[to] = to == 0 ? 0 : G_MAXUINT16;
        for (guint from = 0; from < tables; from++)
            switch_bits[to][from] =
                from == to ? 0 : fit->tables[from].costs[ISO_SCP_FIRST_SWITCH + to];
    }
    for (gsize i = 0; i < count; i++) {
        guint next[MAX_TABLES];
        for (guint to = 0; to < tables; to++) {
            /* The table rides in the low bits, so that one comparison finds both. */
            guint least = G_MAXUINT;
            for (guint from = 0; from < tables; from++)
                least = MIN(least, (bits[from] + switch_bits[to][from]) << 3 | from);
            came_from[i * tables + to] = least & 7;
            next[to] = (least >> 3) + fit->tables[to].costs[symbols[i]];
        }
        memcpy(bits, next, sizeof bits);
    }
    guint table = 0;
    for (guint other = 1; other < tables; other++)
        table = bits[other] < bits[table] ? other : table;
    for (gsize i = count; i-- > 0;) {
        choices[i] = table;
        table = came_from[i * tables + table];
    }
}

static void choose_paths(Fit *fit, const Symbols *symbols)
{
    gsize start = 0;
    for (guint lead = 0; lead < symbols->lead_ends->len; lead++) {
        gsize end = g_array_index(symbols->lead_ends, gsize, lead);
        choose_path(fit, symbols->symbols + start, end - start, fit->choices + start);
        start = end;
    }
}

/* Starts with the liveliest tenth in the last table, and the rest in equal shares by activity. */
static void choose_by_activity(Fit *fit, const Symbols *symbols, const guint16 *activity)
{
    enum {
        LEVELS = 2 * NEIGHBOURS * 2 * ISO_SCP_LITERAL_LIMIT + 1
    };
    const double calm_share = 0.9;
    g_autofree gsize *counts = g_new0(gsize, LEVELS);
    for (gsize i = 0; i < symbols->count; i++)
        counts[activity[i]]++;
    guint8 table_of[LEVELS];
    gsize below = 0;
    for (guint level = 0; level < LEVELS; below += counts[level++]) {
        double share = (double)below / (double)symbols->count / calm_share;
        table_of[level] = MIN((guint)(share * (fit->table_count - 1)), fit->table_count - 1);
    }
    for (gsize i = 0; i < symbols->count; i++)
        fit->choices[i] = table_of[activity[i]];
}

static void improve(Fit *fit, const Symbols *symbols)
{
    fit_to_choices(fit, symbols);
    for (guint round = 0; fit->table_count > 1 && round < MAX_ROUNDS; round++) {
        guint64 before = fit->bits;
        choose_paths(fit, symbols);
        fit_to_choices(fit, symbols);
        if ((double)fit->bits > (double)before * (1 - LEAST_GAIN))
            break;
    }
}

GByteArray *iso_scp_fit_tables(const IsoScpContent *content, guint reference_differences,
                               guint rhythm_differences, guint8 **choices)
{
    g_auto(Symbols) symbols = new_symbols(content->rhythm.lead_count *
                                          (content->reference.length + content->rhythm.length));
    if (!add_trace(&symbols, &content->reference, reference_differences) ||
        !add_trace(&symbols, &content->rhythm, rhythm_differences))
        return NULL;
    g_autofree guint16 *activity = measure_activity(&symbols);

    Fit best = {.bits = G_MAXUINT64};
    for (guint count = 1; count <= MAX_TABLES; count++) {
        Fit fit = {.table_count = count, .choices = g_malloc(symbols.count + 1)};
        choose_by_activity(&fit, &symbols, activity);
        improve(&fit, &symbols);
        gboolean better = fit.bits < best.bits;
        g_free(better ? best.choices : fit.choices);
        if (better)
            best = fit;
        else if (count > best.table_count + 1)
            break;
    }

    GByteArray *out = g_byte_array_new();
    iso_scp_put_u16(out, best.table_count);
    for (guint table = 0; table < best.table_count; table++)
        iso_scp_code_table_write(&best.tables[table], out);
    *choices = best.choices;
    return out;
}
