#include "port.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "line.h"

static int master, slave, openings;
static char port[64];
static const char *link_path;
static int hosts;

static void remove_link(void)
{
    /* A later emulator may have taken the name over. */
    char target[sizeof port] = "";
    if (readlink(link_path, target, sizeof target - 1) > 0 && strcmp(target, port) == 0)
        unlink(link_path);
}

static void make_link(const char *link)
{
    struct stat existing;
    if (lstat(link, &existing) == 0 && !S_ISLNK(existing.st_mode))
        fail("%s exists and is not a symbolic link, so it is left alone", link);
    unlink(link);
    if (symlink(port, link) != 0)
        fail("cannot make the link %s: %s", link, strerror(errno));
    link_path = link;
    atexit(remove_link);
}

void port_open(const char *link)
{
    /* The slave stays open here so that the port outlives each host; inotify tells when one comes and goes. */
    struct termios raw = {.c_cflag = CREAD | B500000};
    cfmakeraw(&raw);
    if (openpty(&master, &slave, NULL, &raw, NULL) != 0 || ttyname_r(slave, port, sizeof port) != 0)
        fail("cannot make a pseudo-terminal: %s", strerror(errno));
    fcntl(master, F_SETFL, O_NONBLOCK);
    openings = inotify_init1(IN_NONBLOCK);
    if (openings < 0 || inotify_add_watch(openings, port, IN_OPEN | IN_CLOSE) < 0)
        fail("cannot watch %s: %s", port, strerror(errno));
    make_link(link);
}

static bool follow_openings(void)
{
    bool opened = false;
    struct inotify_event event;
    while (read(openings, &event, sizeof event) == sizeof event) {
        if (event.mask & IN_OPEN) {
            opened |= hosts++ == 0;
        } else if (hosts > 0 && --hosts == 0) {
            /* A real port forgets both at its last close, even if the host was killed. */
            ioctl(slave, TIOCNXCL);
            tcflush(slave, TCIFLUSH);
        }
    }
    return opened;
}

static bool has_room_for_host_bytes(void)
{
    return line_waiting(TO_BOARD) < LINE_BYTES / 2;
}

bool port_exchange(void)
{
    bool opened = follow_openings();
    if (line_is_stalled())
        return opened;

    uint8_t bytes[LINE_BYTES];
    ssize_t count = has_room_for_host_bytes() ? read(master, bytes, LINE_BYTES / 4) : 0;
    for (ssize_t i = 0; i < count; i++)
        line_put(TO_BOARD, bytes[i]);

    /* What the port will not take is lost, as it is on a real one that nobody reads. */
    size_t length = 0;
    while (length < sizeof bytes && line_take(TO_HOST, bytes + length))
        length++;
    if (length > 0 && hosts > 0 && !opened && write(master, bytes, length) < 0 && errno != EAGAIN)
        fail("cannot write to %s: %s", port, strerror(errno));
    return opened;
}

void port_wait(int milliseconds)
{
    struct pollfd sources[] = {{.fd = openings, .events = POLLIN}, {.fd = master, .events = POLLIN}};
    poll(sources, line_is_stalled() || !has_room_for_host_bytes() ? 1 : 2, milliseconds);
}

bool port_has_live_host(void)
{
    return hosts > 0 && !line_is_stalled() && !line_is_cut();
}

bool port_has_unread_bytes(void)
{
    int count = 0;
    return ioctl(slave, FIONREAD, &count) == 0 && count > 0;
}
