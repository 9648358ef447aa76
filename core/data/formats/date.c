#include "data/formats/date.h"

#include <math.h>

PcsDateText pcs_duration_text(double seconds)
{
    const double whole = round(fabs(seconds));
    PcsDateText duration;
    g_snprintf(duration.text, sizeof duration.text, "%s%02.0f:%02.0f:%02.0f",
               seconds < 0 ? "-" : "", floor(whole / 3600), fmod(floor(whole / 60), 60),
               fmod(whole, 60));
    return duration;
}

PcsDateText pcs_date_text(GDateYear year, double seconds)
{
    const double last_day = 3652059; /* of the year 9999 */
    const double days = floor(round(seconds) / PCS_SECONDS_A_DAY);
    const double rest = round(seconds) - days * PCS_SECONDS_A_DAY;
    GDate date;
    g_date_clear(&date, 1);
    g_date_set_dmy(&date, 1, G_DATE_JANUARY, year);
    const double day = g_date_get_julian(&date) + days;
    if (!(day >= 1 && day <= last_day))
        return pcs_duration_text(seconds);
    g_date_set_julian(&date, (guint32)day);
    PcsDateText written;
    g_snprintf(written.text, sizeof written.text, "%04d-%02d-%02d%s%s", g_date_get_year(&date),
               g_date_get_month(&date), g_date_get_day(&date), rest > 0 ? " " : "",
               rest > 0 ? pcs_duration_text(rest).text : "");
    return written;
}
