#include "formats/text.h"

#include "base/large-array.h"
#include "base/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void set_error_text(GError **error, GQuark domain, int code, const char *path, size_t line,
                           const char *cause)
{
    g_autofree char *text =
        line > 0 ? g_strdup_printf("%s:%zu: %s", path, line, cause) : g_strdup_printf("%s: %s", path, cause);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_set_error_literal(error, domain, code, valid);
}

bool sv_file_error(GError **error, SvError code, const char *path, size_t line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    set_error_text(error, SV_ERROR, code, path, line, cause);
    return false;
}

static GBytes *system_error(GError **error, const char *path, int number)
{
    set_error_text(error, G_FILE_ERROR, g_file_error_from_errno(number), path, 0, g_strerror(number));
    return NULL;
}

/* A mapping would save the copy, but kills the program when an editor shortens the file meanwhile. */
static GBytes *read_descriptor(int descriptor, const char *path, size_t offset, size_t most, size_t *whole,
                               GError **error)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return system_error(error, path, errno);
    if (S_ISDIR(status.st_mode))
        return system_error(error, path, EISDIR);
    if (!S_ISREG(status.st_mode)) {
        sv_file_error(error, SV_ERROR_INVALID, path, 0, _("this is not a regular file"));
        return NULL;
    }
    if ((uint64_t)status.st_size > SV_MAX_FILE_BYTES) {
        sv_file_error(error, SV_ERROR_LIMIT, path, 0, _("the file is larger than the limit of %d GiB"),
                      (int)(SV_MAX_FILE_BYTES >> 30));
        return NULL;
    }

    *whole = status.st_size;
    const size_t size = MIN(*whole - MIN(*whole, offset), most);
    g_autofree char *data = sv_prefer_huge_pages(g_try_malloc(size + 1), size);
    if (!data)
        return system_error(error, path, ENOMEM);
    size_t filled = 0;
    while (filled < size) {
        const ssize_t count = pread(descriptor, data + filled, size - filled, (off_t)(offset + filled));
        if (count < 0 && errno != EINTR)
            return system_error(error, path, errno);
        if (count == 0)
            break;
        filled += MAX(count, 0);
    }
    return g_bytes_new_take(g_steal_pointer(&data), filled);
}

GBytes *sv_file_read_part(const char *path, size_t offset, size_t most, size_t *size, GError **error)
{
    /* Without O_NONBLOCK, opening a named pipe would wait for a writer. */
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return system_error(error, path, errno);
    GBytes *bytes = read_descriptor(descriptor, path, offset, most, size, error);
    close(descriptor);
    return bytes;
}

GBytes *sv_file_read(const char *path, GError **error)
{
    size_t size;
    return sv_file_read_part(path, 0, SIZE_MAX, &size, error);
}

/* NULL for text of single bytes. With no mark, the zeros beside the first ASCII characters tell. */
static const char *wide_encoding(const guint8 *data, size_t size)
{
    if (size >= 4 && memcmp(data, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (size >= 4 && memcmp(data, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    if (size >= 2 && memcmp(data, "\xFF\xFE", 2) == 0)
        return "UTF-16LE";
    if (size >= 2 && memcmp(data, "\xFE\xFF", 2) == 0)
        return "UTF-16BE";
    if (size >= 4 && data[0] && !data[1] && data[2] && !data[3])
        return "UTF-16LE";
    if (size >= 4 && !data[0] && data[1] && !data[2] && data[3])
        return "UTF-16BE";
    return NULL;
}

static char *copy_with_line_feeds(const char *data, size_t size)
{
    char *text = sv_prefer_huge_pages(g_try_malloc(size + 1), size);
    if (!text)
        return NULL;
    char *out = text;
    for (const char *end = data + size; data < end;) {
        const char *carriage_return = memchr(data, '\r', end - data);
        const size_t length = (carriage_return ? carriage_return : end) - data;
        memcpy(out, data, length);
        out += length;
        data += length;
        if (carriage_return && (++data == end || *data != '\n'))
            *out++ = '\n';
    }
    *out = '\0';
    return text;
}

static size_t line_at(const char *text, const char *position)
{
    size_t line = 1;
    for (; text < position; text++)
        line += *text == '\n';
    return line;
}

char *sv_text_decode(GBytes *bytes, const char *path, GError **error)
{
    size_t size;
    const char *data = g_bytes_get_data(bytes, &size);
    if (size == 0)
        return g_strdup("");

    g_autofree char *converted = NULL;
    const char *encoding = wide_encoding((const guint8 *)data, size);
    if (encoding) {
        data = converted = g_convert(data, size, "UTF-8", encoding, NULL, &size, NULL);
        if (!converted) {
            sv_file_error(error, SV_ERROR_INVALID, path, 0, _("the text is not valid %s"), encoding);
            return NULL;
        }
    }
    if (size >= 3 && memcmp(data, "\xEF\xBB\xBF", 3) == 0) {
        data += 3;
        size -= 3;
    }
    /* C programs leave a terminator at the end, and DOS programs a Control-Z. */
    if (size > 0 && (data[size - 1] == '\0' || data[size - 1] == '\x1A'))
        size--;

    const char *zero = memchr(data, '\0', size);
    if (zero) {
        sv_file_error(error, SV_ERROR_INVALID, path, line_at(data, zero),
                      _("there is binary data where text should be"));
        return NULL;
    }
    char *text = copy_with_line_feeds(data, size);
    if (!text)
        system_error(error, path, ENOMEM);
    return text;
}

char *sv_text_read(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = sv_file_read(path, error);
    return bytes ? sv_text_decode(bytes, path, error) : NULL;
}

enum {
    EXACT_DIGITS = 15,        /* so many always fit a double */
    EXACT_POWERS = 22,        /* as do the powers of ten up to this one */
    HUGE_EXPONENT = 100000000 /* counting stops here, long after every double has */
};

typedef struct {
    uint64_t significand; /* valid up to EXACT_DIGITS */
    int digits, trailing_zeros;
} Digits;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Returns how many there were. */
static int scan_digits(const char **cursor, Digits *digits)
{
    const char *start = *cursor, *p = start;
    for (; is_digit(*p) && p - start < HUGE_EXPONENT; p++) {
        if (*p == '0') {
            digits->trailing_zeros += digits->digits > 0;
            continue;
        }
        digits->digits += digits->trailing_zeros + 1;
        for (; digits->trailing_zeros > 0; digits->trailing_zeros--)
            digits->significand *= 10;
        digits->significand = digits->significand * 10 + (*p - '0');
    }
    *cursor = p;
    return (int)(p - start);
}

static int scan_exponent(const char **cursor)
{
    const char *p = *cursor;
    if (*p != 'e' && *p != 'E')
        return 0;
    const int sign = *++p == '-' ? -1 : 1;
    p += *p == '-' || *p == '+';
    if (!is_digit(*p))
        return 0;
    int exponent = 0;
    for (; is_digit(*p); p++)
        exponent = MIN(exponent * 10 + (*p - '0'), HUGE_EXPONENT);
    *cursor = p;
    return sign * exponent;
}

static double convert_slowly(const char *start, const char *end)
{
    g_autofree char *copy = g_strndup(start, end - start);
    return g_ascii_strtod(g_strdelimit(copy, ",", '.'), NULL);
}

bool sv_scan_number(const char **cursor, SvDecimalMark mark, SvNumber *number)
{
    static const double powers[EXACT_POWERS + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const char *start = *cursor, *p = start + (*start == '-' || *start == '+');
    Digits digits = {0};
    const int whole = scan_digits(&p, &digits);
    int decimals = 0;
    if (*p == '.' || (*p == ',' && mark == SV_DECIMAL_POINT_OR_COMMA)) {
        p++;
        decimals = scan_digits(&p, &digits);
    }
    if (whole + decimals == 0)
        return false;

    const int place = scan_exponent(&p) - decimals + digits.trailing_zeros;
    *number = (SvNumber){.digits = digits.digits, .last_place = digits.digits > 0 ? place : 0};
    if (digits.digits <= EXACT_DIGITS && ABS(place) <= EXACT_POWERS) {
        /* One operation on two exact doubles rounds correctly (Clinger, 1990). */
        const double significand = (double)digits.significand;
        const double size = place < 0 ? significand / powers[-place] : significand * powers[place];
        number->value = *start == '-' ? -size : size;
    } else {
        number->value = convert_slowly(start, p);
    }
    *cursor = p;
    return true;
}
