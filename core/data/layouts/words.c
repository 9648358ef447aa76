#include "data/layouts/words.h"

#include <string.h>

static gboolean is_among(gunichar c, const char *signs)
{
    return c != 0 && g_utf8_strchr(signs, -1, c);
}

static gboolean is_apostrophe(gunichar c)
{
    return is_among(c, "'`\u2019\u2018\u02bc\u00b4\uff07");
}

static gboolean starts_word(gunichar c)
{
    return c < 0x80 ? g_ascii_isalnum(c) : g_unichar_isalnum(c) && !is_apostrophe(c);
}

/* Between letters: Catalan's raised dot, Hebrew's geresh and gershayim, and the joiners that
 * Persian and Indic spelling need. */
static gboolean is_joiner(gunichar c)
{
    return is_among(c, "\u00b7\u05f3\u05f4\u200c\u200d");
}

/* A soft hyphen, a word joiner and marks of direction leave the word as it is. */
static gboolean is_invisible(gunichar c)
{
    return is_among(c, "\u00ad\u2060\ufeff\u200e\u200f");
}

static void fold(GString *word)
{
    g_autofree char *parted = g_utf8_normalize(word->str, -1, G_NORMALIZE_NFKD);
    g_autofree char *folded = g_utf8_casefold(parted, -1);
    g_autofree char *composed = g_utf8_normalize(folded, -1, G_NORMALIZE_NFC);
    g_string_assign(word, composed);
    g_string_replace(word, "i\u0307", "i", 0); /* what folding makes of Turkish's dotted capital */
}

gboolean pcs_next_word(const char **text, GString *word)
{
    const char *at = *text;
    while (*at && !starts_word(g_utf8_get_char(at)))
        at = g_utf8_next_char(at);
    g_string_truncate(word, 0);
    gboolean is_ascii = TRUE;
    for (; *at; at = g_utf8_next_char(at)) {
        if (g_ascii_isalnum(*at)) {
            g_string_append_c(word, g_ascii_tolower(*at));
            continue;
        }
        if (*at == ' ')
            break;
        const gunichar c = g_utf8_get_char(at);
        const gboolean is_inner = starts_word(g_utf8_get_char(g_utf8_next_char(at)));
        if (is_apostrophe(c) && is_inner) {
            g_string_append_c(word, '\'');
        } else if (starts_word(c) || g_unichar_ismark(c) || (is_joiner(c) && is_inner)) {
            g_string_append_unichar(word, c);
            is_ascii = FALSE;
        } else if (!is_invisible(c)) {
            break;
        }
    }
    if (!is_ascii)
        fold(word);
    *text = at;
    return word->len > 0;
}

gboolean pcs_word_is_phrase(const char *word)
{
    enum { LONGEST_OF_SYLLABLES = 8, LONGEST_OF_LETTERS = 20 };
    switch (g_unichar_get_script(g_utf8_get_char(word))) {
    case G_UNICODE_SCRIPT_HAN:
    case G_UNICODE_SCRIPT_HIRAGANA:
        return g_utf8_strlen(word, -1) > LONGEST_OF_SYLLABLES;
    case G_UNICODE_SCRIPT_THAI:
    case G_UNICODE_SCRIPT_LAO:
    case G_UNICODE_SCRIPT_KHMER:
    case G_UNICODE_SCRIPT_MYANMAR:
        return g_utf8_strlen(word, -1) > LONGEST_OF_LETTERS;
    default:
        return FALSE;
    }
}
