#include "faults.h"

#include <stdio.h>
#include <string.h>

#include "line.h"
#include "report.h"
#include "structure.h"

#define MOST_FAULTS 64
#define MOST_AMOUNT 1e6

/* Those from NOISE on take an amount. */
enum effect { DAMAGE, RESET, POWER, HANG, UNPLUG, NOISE, STALL, CUT, KNOCK };

static const struct kind {
    const char *name;
    enum effect effect;
    enum direction direction;
    enum damage damage;
} kinds[] = {
    {"corrupt-to-board", DAMAGE, TO_BOARD, CORRUPT},
    {"corrupt-to-host", DAMAGE, TO_HOST, CORRUPT},
    {"drop-to-board", DAMAGE, TO_BOARD, DROP},
    {"drop-to-host", DAMAGE, TO_HOST, DROP},
    {"repeat-to-board", DAMAGE, TO_BOARD, REPEAT},
    {"repeat-to-host", DAMAGE, TO_HOST, REPEAT},
    {.name = "noise", .effect = NOISE},
    {.name = "stall", .effect = STALL},
    {.name = "cut-to-board", .effect = CUT, .direction = TO_BOARD},
    {.name = "cut-to-host", .effect = CUT, .direction = TO_HOST},
    {.name = "knock", .effect = KNOCK},
    {.name = "power", .effect = POWER},
    {.name = "reset", .effect = RESET},
    {.name = "hang", .effect = HANG},
    {.name = "unplug", .effect = UNPLUG},
};

static struct fault {
    const struct kind *kind;
    double seconds, amount;
    bool done;
} faults[MOST_FAULTS];

static int fault_count;

void faults_add(const char *text)
{
    struct fault fault = {0};
    char name[32] = "";
    int end = 0;
    int fields = sscanf(text, "%lf:%31[a-z-]%n:%lf%n", &fault.seconds, name, &end, &fault.amount, &end);
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        if (strcmp(name, kinds[i].name) == 0)
            fault.kind = &kinds[i];
    }
    if (!fault.kind || text[end] != '\0' || fields != (fault.kind->effect >= NOISE ? 3 : 2) ||
        !(fault.seconds >= 0 && fault.amount >= 0 && fault.amount <= MOST_AMOUNT))
        fail("'%s' is not a fault: --help lists them", text);
    if (fault_count == MOST_FAULTS)
        fail("there can be at most %d faults", MOST_FAULTS);
    faults[fault_count++] = fault;
}

static void inject(const struct fault *fault)
{
    report_fault(fault->kind->name);
    switch (fault->kind->effect) {
    case DAMAGE:
        line_damage_next_byte(fault->kind->direction, fault->kind->damage);
        break;
    case NOISE:
        line_damage_at_random(fault->amount);
        break;
    case STALL:
        line_stall((cycles_t)(fault->amount * CLOCK_HZ));
        break;
    case CUT:
        line_cut(fault->kind->direction, (cycles_t)(fault->amount * CLOCK_HZ));
        break;
    case KNOCK:
        structure_offset_sensors(fault->amount);
        break;
    case POWER:
        chip_power_up(BOOTLOADER_CYCLES);
        break;
    case RESET:
        chip_reset(BOOTLOADER_CYCLES);
        break;
    case HANG:
        chip_hang();
        break;
    case UNPLUG:
        line_unplug();
        break;
    }
}

void faults_inject(void)
{
    for (struct fault *fault = faults; fault < faults + fault_count && report_is_running(); fault++) {
        if (!fault->done && (double)(chip->cycle - report_times().start) >= fault->seconds * CLOCK_HZ) {
            fault->done = true;
            inject(fault);
        }
    }
}

int faults_injected(void)
{
    int count = 0;
    for (int i = 0; i < fault_count; i++)
        count += faults[i].done;
    return count;
}

void faults_clear(void)
{
    fault_count = 0;
}
