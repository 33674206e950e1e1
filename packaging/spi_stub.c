/*
 * Preloaded into a built program, this stands in for SPI bus 9, and for libgpiod with GPIO chip 9. It prints each
 * transfer and each level of a pin to standard error.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <linux/spi/spidev.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define NEXT(function) ((__typeof__(&function))dlsym(RTLD_NEXT, #function))

static const char *redirected(const char *path)
{
    return strstr(path, "/dev/spidev9.") == path || !strcmp(path, "/dev/gpiochip9") ? "/dev/null" : path;
}

int open(const char *path, int flags, unsigned mode)
{
    return NEXT(open)(redirected(path), flags, mode);
}

int access(const char *path, int mode)
{
    return NEXT(access)(redirected(path), mode);
}

int lstat64(const char *path, void *status)
{
    return NEXT(lstat64)(redirected(path), status);
}

/* The same call, in a runtime that was built against a glibc before 2.33. */
int __lxstat64(int version, const char *path, void *status)
{
    (void)version;
    return lstat64(path, status);
}

int ioctl(int file, unsigned long request, void *argument)
{
    if (_IOC_TYPE(request) != SPI_IOC_MAGIC) {
        return NEXT(ioctl)(file, request, argument);
    }
    if ((uint32_t)request != SPI_IOC_MESSAGE(1)) {
        return 0;
    }

    const struct spi_ioc_transfer *transfer = argument;
    const uint8_t *sent = (const uint8_t *)(uintptr_t)transfer->tx_buf;
    for (uint32_t i = 0; i < transfer->len; i++) {
        fprintf(stderr, "%02x", sent[i]);
    }
    fputc('\n', stderr);
    return (int)transfer->len;
}

/* The driver only passes these handles back. */
static char handle;

const char *gpiod_version_string(void)
{
    return "1.6.3";
}

void *gpiod_chip_open_by_number(unsigned number)
{
    return number == 9 ? &handle : NULL;
}

unsigned gpiod_chip_num_lines(const void *chip)
{
    return chip ? 28 : 0;
}

void *gpiod_chip_get_line(void *chip, unsigned offset)
{
    return offset < gpiod_chip_num_lines(chip) ? chip : NULL;
}

int gpiod_line_set_value(const void *line, int value)
{
    fprintf(stderr, "pin %d\n", value);
    return line ? 0 : -1;
}

int gpiod_line_request_output(const void *line, const char *consumer, int value)
{
    (void)consumer;
    return gpiod_line_set_value(line, value);
}

int gpiod_line_request_input(const void *line, const char *consumer)
{
    (void)consumer;
    fputs("pin input\n", stderr);
    return line ? 0 : -1;
}

int gpiod_line_direction(const void *line)
{
    return line ? 1 : -1;
}

int gpiod_line_bias(const void *line)
{
    return gpiod_line_direction(line);
}

void gpiod_line_release(const void *line)
{
    (void)line;
}

void gpiod_chip_close(const void *chip)
{
    (void)chip;
}

/* .NET looks its calls up in libc's own handle, which would pass the functions above by. */
void *dlopen(const char *name, int flags)
{
    int is_here = name && (!strcmp(name, "libc.so.6") || !strcmp(name, "libgpiod.so.2"));
    return NEXT(dlopen)(is_here ? NULL : name, flags);
}
