#include "amplifier.h"

#include "peripherals.h"
#include "report.h"
#include "structure.h"

static bool always_on, is_on;
static double input_volts, passed_level;

void amplifier_ignore_enable(void)
{
    always_on = true;
}

void amplifier_switch(bool enable_pin, double level, cycles_t when)
{
    bool was_on = is_on;
    is_on = enable_pin || always_on;
    bool by_a_tick = was_on && timer_period() != 0;
    if (is_on && level != passed_level && !by_a_tick)
        report_step(level - passed_level);
    passed_level = is_on ? level : 0;
    if (is_on != was_on)
        amplifier_drive(input_volts, when);
}

void amplifier_drive(double volts, cycles_t when)
{
    input_volts = volts;
    structure_drive(is_on ? volts : 0, when);
}

double amplifier_level(void)
{
    return passed_level;
}
