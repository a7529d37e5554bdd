/* The formats that are recognised before any text is decoded. */
#include "traces/binary_formats.h"

const struct trace_format *const binary_formats[] = {
    &format_sigrok, &format_dsview, &format_saleae_session, &format_saleae_export, &format_journal,
    &format_raw8,   &format_raw16,  &format_raw32,          &format_unreadable,    NULL,
};

const struct trace_format *format_of_zip(const struct zip_reader *zip)
{
    if (zip_reader_size(zip, "metadata") >= 0)
        return &format_sigrok;
    if (zip_reader_size(zip, "header") >= 0)
        return &format_dsview;
    return zip_reader_size(zip, "meta.json") >= 0 ? &format_saleae_session : &format_sigrok;
}
