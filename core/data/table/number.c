#include "data/table/number.h"

#include <float.h>

enum { MOST_DIGITS = 19, LONGEST_NUMBER = 400 };

static const double powers_of_ten[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                       1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static inline gboolean is_digit(char c)
{
    return (guint8)(c - '0') < 10;
}

/* Appends the digits at `at` to `*number`, eight at a time with no branch on their count. */
static inline const char *take_digits(const char *at, guint64 *number)
{
    static const guint32 shifts[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    const guint64 each = G_GUINT64_CONSTANT(0x0101010101010101);
    for (int count = 8; count == 8; at += count) {
        guint64 word;
        memcpy(&word, at, sizeof word);
        word = GUINT64_FROM_LE(word) ^ (each * '0');
        const guint64 others = ((word + each * (0x80 - 10)) | word) & (each * 0x80);
        count = others ? __builtin_ctzll(others) / 8 : 8;
        if (count == 0)
            break;
        word <<= 8 * (8 - count);
        word = (word * 10 + (word >> 8)) & G_GUINT64_CONSTANT(0x00ff00ff00ff00ff);
        word = (word * 100 + (word >> 16)) & G_GUINT64_CONSTANT(0x0000ffff0000ffff);
        *number = *number * shifts[count] + (guint32)(word * 10000 + (word >> 32));
    }
    return at;
}

/* With 64 bits or more, digits and power are exact and one operation rounds once. Rounding that
 * again to a double is right unless it lies just half way between two. */
static gboolean scale_widely(guint64 digits, int exponent, double *value)
{
    const int size = ABS(exponent);
    if ((LDBL_MANT_DIG != 64 && LDBL_MANT_DIG != 113) || size > 27)
        return FALSE;
    const long double power = (long double)powers_of_ten[size / 2] * powers_of_ten[size - size / 2];
    const long double wide = exponent < 0 ? digits / power : digits * power;
    *value = (double)wide;
    const long double mirrored = wide + (wide - *value);
    return wide == *value || mirrored != (double)mirrored;
}

/* digits x 10^exponent, if that can be had correctly rounded in one operation (Clinger 1990). */
static inline gboolean scale(guint64 digits, int exponent, double *value)
{
    if (FLT_EVAL_METHOD != 0 || digits >> DBL_MANT_DIG || ABS(exponent) > 22)
        return scale_widely(digits, exponent, value);
    const double exact = (double)(gint64)digits;
    *value = exponent > 0 ? exact * powers_of_ten[exponent] : exact / powers_of_ten[-exponent];
    return TRUE;
}

static const char *take_exponent(const char *at, int *exponent)
{
    const char *first = at + 1 + (at[1] == '-' || at[1] == '+'), *digit = first;
    int size = 0;
    for (; is_digit(*digit) && digit < first + 3; digit++)
        size = 10 * size + (*digit - '0');
    *exponent += at[1] == '-' ? -size : size;
    return digit > first ? digit : at;
}

/* The end of the number at `at`; NULL if there is none that is quick to convert. */
static inline const char *scan_number(const char *at, char decimal, double *value)
{
    static const double signs[] = {1, -1};
    const gboolean is_negative = *at == '-';
    const char *first = at += is_negative;
    guint64 digits = 0;
    for (; is_digit(*at); at++)
        digits = 10 * digits + (*at - '0');
    gssize count = at - first;
    int exponent = 0;
    if (*at == decimal) {
        const char *fraction = at + 1;
        at = take_digits(fraction, &digits);
        count += at - fraction;
        exponent = (int)(fraction - at);
    }
    for (; count > MOST_DIGITS && (*first == '0' || *first == decimal); first++)
        count -= *first == '0';
    if (count == 0 || count > MOST_DIGITS)
        return NULL;
    if ((*at | ' ') == 'e')
        at = take_exponent(at, &exponent);
    if (!scale(digits, exponent, value))
        return NULL;
    *value *= signs[is_negative];
    return at;
}

gsize pcs_scan_numbers(const char **text, const char *end, char separator, char decimal,
                       double *values, gsize count)
{
    const char *at = *text;
    gsize taken = 0;
    if (decimal == separator)
        return 0;
    for (; taken < count && at < end; taken++) {
        const char *stop = scan_number(at, decimal, &values[taken]);
        if (!stop || (*stop != separator && stop != end))
            break;
        at = stop + 1;
        while (separator == ' ' && at < end && *at == ' ')
            at++;
    }
    *text = at;
    return taken;
}

/* ---- The general path: the text is rewritten as C writes numbers, then converted. ---- */

static gsize prefix_among(const char *text, const char *const *prefixes)
{
    for (; *prefixes; prefixes++)
        if (text[0] == **prefixes && g_str_has_prefix(text, *prefixes))
            return strlen(*prefixes);
    return 0;
}

static void copy_sign(const char **in, char **out)
{
    static const char *const minuses[] = {"-", "\u2212", "\u2013", NULL};
    const gsize minus = prefix_among(*in, minuses);
    if (minus)
        *(*out)++ = '-';
    *in += minus ? minus : **in == '+';
}

static gsize copy_digits(const char **in, char **out)
{
    const char *first = *in;
    while (is_digit(**in))
        *(*out)++ = *(*in)++;
    return *in - first;
}

/* Groups have three digits, but for India's of two before the last. */
static gboolean copy_groups(const char **in, char **out, char decimal)
{
    const char *const marks[] = {
        decimal == '.' ? "," : ".", " ", "'", "\u00a0", "\u202f", "\u2009", "\u2019", NULL};
    const char *mark = *in;
    const gsize length = prefix_among(mark, marks);
    gsize group = 3;
    while (length && strncmp(*in, mark, length) == 0) {
        *in += length;
        group = copy_digits(in, out);
        if (group != 3 && (group != 2 || *mark != ','))
            return FALSE;
    }
    return group == 3;
}

static gboolean rewrite(const char *in, char *out, PcsNotation notation)
{
    copy_sign(&in, &out);
    const gboolean may_group = notation.grouped && *in != '0';
    gsize digits = copy_digits(&in, &out);
    if (may_group && digits >= 1 && digits <= 3 && !copy_groups(&in, &out, notation.decimal))
        return FALSE;
    if (*in == notation.decimal) {
        in++;
        *out++ = '.';
        digits += copy_digits(&in, &out);
    }
    const gboolean is_fortran = *in == 'D' && (in[1] == '+' || in[1] == '-');
    if (digits > 0 && ((*in | ' ') == 'e' || is_fortran)) {
        *out++ = 'e';
        in++;
        copy_sign(&in, &out);
        digits = copy_digits(&in, &out);
    }
    *out = '\0';
    return digits > 0 && *in == '\0';
}

static PcsCellKind kind_of_word(const char *text, gsize length)
{
    static const char *const missing[] = {"NA",  "N/A",    "N.A.",     "NaN", "-nan", "#N/A", "#NA",
                                          "\\N", "<NA>",   "NULL",     ".",   "?",    "..",   "...",
                                          "#NV", "#NULL!", "NA_real_", "NaT", NULL};
    static const char *const dashes[] = {"-",    "--",  "\u2013",  "\u2014", "None",
                                         "n.d.", "nil", "missing", NULL};
    if (length == 0)
        return PCS_CELL_BLANK;
    if (strcmp(text, "Na") == 0) /* sodium */
        return PCS_CELL_DASH;
    for (gsize i = 0; length <= 8 && missing[i]; i++)
        if ((text[0] | ' ') == (missing[i][0] | ' ') && g_ascii_strcasecmp(text, missing[i]) == 0)
            return PCS_CELL_MISSING;
    for (gsize i = 0; length <= 8 && dashes[i]; i++)
        if ((text[0] | ' ') == (dashes[i][0] | ' ') && g_ascii_strcasecmp(text, dashes[i]) == 0)
            return PCS_CELL_DASH;
    return PCS_CELL_TEXT;
}

double pcs_cell_value(const char *text, gsize length, PcsNotation notation)
{
    enum { LOOK_AHEAD = 8 };
    char copy[LONGEST_NUMBER + LOOK_AHEAD + 1], plain[LONGEST_NUMBER + LOOK_AHEAD + 1];
    if (length > LONGEST_NUMBER)
        return pcs_cell_marker(PCS_CELL_TEXT);
    memcpy(copy, text, length);
    copy[length] = '\0';
    if (g_ascii_isalpha(copy[0]) || !rewrite(copy, plain, notation))
        return pcs_cell_marker(kind_of_word(copy, length));
    char *end = plain + strlen(plain);
    memset(end, 0, LOOK_AHEAD);
    double value;
    if (scan_number(plain, '.', &value) != end)
        value = g_ascii_strtod(plain, NULL);
    return isfinite(value) ? value : pcs_cell_marker(PCS_CELL_TEXT);
}

double pcs_cell_value_loosely(const char *text, gsize length)
{
    const double value = pcs_cell_value(text, length, (PcsNotation){'.', TRUE});
    return pcs_cell_kind(value) == PCS_CELL_TEXT
               ? pcs_cell_value(text, length, (PcsNotation){',', TRUE})
               : value;
}
