#include "traces/files/code_page.h"

bool is_utf8(const char *text)
{
    for (const uint8_t *at = (const uint8_t *)text; *at;) {
        uint8_t lead = *at++;
        if (lead < 0x80)
            continue;
        if (lead < 0xc2 || lead > 0xf4)
            return false;
        for (int more = 1 + (lead >= 0xe0) + (lead >= 0xf0); more; more--)
            if ((*at++ & 0xc0) != 0x80)
                return false;
    }
    return true;
}

void utf8_from_windows_1252(char *utf8, size_t size, const char *text)
{
    /* Only these, from 0x80, differ from their code points. */
    static const uint16_t specials[32] = {0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021,
                                          0x02c6, 0x2030, 0x0160, 0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd,
                                          0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
                                          0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178};
    size_t used = 0;
    for (; *text && used + CODE_PAGE_GROWTH < size; text++) {
        unsigned code = (uint8_t)*text;
        code = code >= 0x80 && code < 0xa0 ? specials[code - 0x80] : code;
        if (code >= 0x800) {
            utf8[used++] = (char)(0xe0 | code >> 12);
            utf8[used++] = (char)(0x80 | (code >> 6 & 0x3f));
        } else if (code >= 0x80) {
            utf8[used++] = (char)(0xc0 | code >> 6);
        }
        utf8[used++] = (char)(code < 0x80 ? code : 0x80 | (code & 0x3f));
    }
    utf8[used] = '\0';
}
