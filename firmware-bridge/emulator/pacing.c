#include "pacing.h"

#include <math.h>
#include <time.h>

#include "peripherals.h"
#include "port.h"
#include "report.h"
#include "ring.h"

#define SLICE_MS 2
/* Short enough to fall into the gap between two frames, where the clock can wait. */
#define CAREFUL_SLICE_MS 0.25
#define IDLE_WAIT_MS 50
#define HOST_WAIT_MS 2
#define ALLOWED_LAG_MS 16
#define ALLOWED_SHARE_OF_QUEUE 0.125
/*
 * Lost time is made up, so that the clock keeps its rate on a busy machine. An emulator that will not wait for the
 * host makes up only a little, since a burst would starve the host in turn.
 */
#define MOST_DEBT_SECONDS 2.0
#define MOST_IMPATIENT_DEBT_SECONDS 0.1

static const struct progress *firmware;
static bool is_fast;
static double patience, behind_since, real_start;
static unsigned most_queued;

static double real_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void pacing_init(bool fast, double patience_seconds)
{
    firmware = chip_variable("progress");
    is_fast = fast;
    patience = patience_seconds;
    real_start = real_seconds();
}

/* A host that keeps up keeps the board's queue of codes about as full as it has ever been in this run. */
static bool host_is_behind(void)
{
    unsigned queued = report_is_running() ? (uint16_t)(firmware->filled - firmware->sampled) : 0;
    if (queued > most_queued || !report_is_running())
        most_queued = queued;
    unsigned lag = most_queued - queued;
    return lag > 2 &&
           (lag * timer_period() > ALLOWED_LAG_MS * CYCLES_PER_MS || lag > ALLOWED_SHARE_OF_QUEUE * most_queued);
}

static bool must_wait_for_host(double now)
{
    if (!host_is_behind() || !port_has_live_host()) {
        behind_since = now;
        return false;
    }
    /* The board runs on while it has something to take in or to say, unless the host is not even reading. */
    return now - behind_since < patience && (uart_is_quiet() || port_has_unread_bytes());
}

cycles_t pacing_next_slice(void)
{
    double now = real_seconds(), emulated = chip_true_seconds(chip->cycle);
    if (must_wait_for_host(now)) {
        port_wait(HOST_WAIT_MS);
        return 0;
    }

    bool can_wait = patience > 0 && report_is_running() && port_has_live_host();
    double most_debt = can_wait ? MOST_DEBT_SECONDS : MOST_IMPATIENT_DEBT_SECONDS;
    real_start = is_fast && report_is_running() ? now - emulated : fmax(real_start, now - emulated - most_debt);
    double due_ms = (now - real_start - emulated) * 1000;
    bool idle = !report_is_running() && uart_is_quiet();
    if (due_ms < 0 && !(is_fast && report_is_running())) {
        port_wait(idle ? IDLE_WAIT_MS : (int)ceil(-due_ms));
        return 0;
    }
    return (cycles_t)((idle ? fmax(due_ms, SLICE_MS) : host_is_behind() ? CAREFUL_SLICE_MS : SLICE_MS) * CYCLES_PER_MS);
}
