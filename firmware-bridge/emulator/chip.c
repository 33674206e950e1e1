#include "chip.h"

#include <sim_elf.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "peripherals.h"
#include "report.h"

#define DATA_SYMBOL_OFFSET 0x800000
#define INTERRUPT_ENTRY_CYCLES 4
#define CYCLES_BETWEEN_CHECKS 1000

avr_t *chip;

static elf_firmware_t firmware;
static cycles_t bootloader_until;
static bool hang_due, reset_by_pin, has_old_bootloader, bootloader_loops;
static double true_hz = CLOCK_HZ;
static void (*writers[256])(uint8_t);
static uint8_t (*readers[256])(void);

void fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("emulate: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(2);
}

static void log_errors(avr_t *avr, const int level, const char *format, va_list arguments)
{
    if (level == LOG_ERROR)
        vfprintf(stderr, format, arguments);
}

static void skip_sleep(avr_t *avr, cycles_t cycles)
{
}

/* The main loop spins on this register, which only an interrupt sets, so the spinning can be skipped like a sleep. */
static uint8_t read_work_flag(void)
{
    if (chip->data[GPIOR0] == 0 && chip->sreg[S_I] && !avr_has_pending_interrupts(chip)) {
        chip->state = cpu_Sleeping;
        chip->run_cycle_count = 0;
    }
    return chip->data[GPIOR0];
}

static void reset_peripherals(avr_io_t *io)
{
    bootloader_loops |= has_old_bootloader && !reset_by_pin;
    chip_on_read(GPIOR0, read_work_flag);
    timer_reset();
    adc_reset();
    uart_reset();
    outputs_reset();
}

static void interrupt_entered_or_left(avr_irq_t *irq, uint32_t entered, void *vector)
{
    report_interrupt(((avr_int_vector_t *)vector)->vector, entered);
    if (entered)
        chip->cycle += INTERRUPT_ENTRY_CYCLES; /* simavr enters an interrupt in no time. */
    else
        uart_raise_interrupts();
}

void chip_load(const char *image)
{
    static avr_io_t peripherals = {.kind = "peripherals", .reset = reset_peripherals};
    avr_global_logger_set(log_errors);
    if (elf_read_firmware(image, &firmware) != 0 || firmware.flashsize == 0)
        fail("cannot read the firmware image %s", image);
    chip = avr_make_mcu_by_name("atmega328p");
    avr_init(chip);
    firmware.frequency = CLOCK_HZ;
    avr_load_firmware(chip, &firmware);
    chip->sleep = skip_sleep;
    avr_register_io(chip, &peripherals);
    for (int i = 0; i < chip->interrupts.vector_count; i++) {
        avr_int_vector_t *vector = chip->interrupts.vector[i];
        avr_irq_register_notify(vector->irq + AVR_INT_IRQ_RUNNING, interrupt_entered_or_left, vector);
    }
    chip_power_up(0);
}

void chip_reset(cycles_t bootloader_cycles)
{
    cycles_t now = chip->cycle;
    reset_by_pin = true;
    avr_reset(chip);
    reset_by_pin = hang_due = false;
    chip->cycle = now;
    bootloader_until = now + bootloader_cycles;
}

void chip_power_up(cycles_t bootloader_cycles)
{
    bootloader_loops = false;
    chip_reset(bootloader_cycles);
    outputs_power_up();
}

void chip_use_old_bootloader(void)
{
    has_old_bootloader = true;
}

void chip_set_clock_error(double ppm)
{
    true_hz = CLOCK_HZ * (1 + ppm * 1e-6);
}

double chip_true_seconds(cycles_t cycles)
{
    return (double)cycles / true_hz;
}

void chip_hang(void)
{
    hang_due = true;
}

static void enter_endless_loop(void)
{
    uint8_t jump_to_self[] = {0xFF, 0xCF};
    chip->pc = chip->flashend + 1 - 2 * sizeof jump_to_self;
    avr_loadcode(chip, jump_to_self, sizeof jump_to_self, chip->pc);
    chip->state = cpu_Running;
    hang_due = false;
}

static void do_nothing(cycles_t when)
{
}

void chip_run(cycles_t cycles)
{
    /* Without an event there, a sleeping CPU would skip past the end. */
    static struct event wake = {.happen = do_nothing};
    cycles_t end = chip->cycle + cycles;
    if (bootloader_loops)
        bootloader_until = end;
    if (chip->cycle < bootloader_until) {
        chip->cycle = end < bootloader_until ? end : bootloader_until;
        return;
    }
    if (hang_due)
        enter_endless_loop();
    chip_schedule(&wake, end);
    chip->run_cycle_limit = CYCLES_BETWEEN_CHECKS;
    while (chip->cycle < end || (!chip->sreg[S_I] && chip->cycle < end + CYCLES_PER_MS)) {
        cycles_t before = chip->cycle;
        int state = avr_run(chip);
        if (state == cpu_Done || state == cpu_Crashed)
            fail("the firmware crashed at address 0x%x", (unsigned)chip->pc);
        /* Newer versions of simavr set the clock back when the watchdog resets the chip. */
        if (chip->cycle < before)
            chip->cycle = before;
        if (bootloader_loops)
            return;
    }
}

const void *chip_variable(const char *name)
{
    for (uint32_t i = 0; i < firmware.symbolcount; i++) {
        if (strcmp(firmware.symbol[i]->symbol, name) == 0)
            return chip->data + (firmware.symbol[i]->addr - DATA_SYMBOL_OFFSET);
    }
    fail("the firmware has no variable %s", name);
}

uint16_t chip_word(enum address address)
{
    return (uint16_t)(chip->data[address + 1] << 8 | chip->data[address]);
}

avr_int_vector_t *chip_vector(enum vector number)
{
    static avr_int_vector_t *found[VECTOR_COUNT];
    for (int i = 0; !found[number]; i++) {
        if (chip->interrupts.vector[i]->vector == number)
            found[number] = chip->interrupts.vector[i];
    }
    return found[number];
}

static void write_register(avr_t *avr, avr_io_addr_t address, uint8_t value, void *unused)
{
    if (writers[address])
        writers[address](value);
    else
        avr->data[address] = value;
}

static uint8_t read_register(avr_t *avr, avr_io_addr_t address, void *unused)
{
    return readers[address] ? readers[address]() : avr->data[address];
}

/* These replace simavr's handlers, where registering would add to them. With no handler a register is plain memory. */
void chip_on_write(enum address address, void (*write)(uint8_t value))
{
    writers[address] = write;
    chip->io[AVR_DATA_TO_IO(address)].w.c = write_register;
}

void chip_on_read(enum address address, uint8_t (*read)(void))
{
    readers[address] = read;
    chip->io[AVR_DATA_TO_IO(address)].r.c = read_register;
}

static cycles_t happen(avr_t *avr, cycles_t when, void *param)
{
    const struct event *event = param;
    event->happen(event->when);
    return 0;
}

void chip_schedule(struct event *event, cycles_t when)
{
    event->when = when;
    avr_cycle_timer_register(chip, when > chip->cycle ? when - chip->cycle : 0, happen, event);
}

void chip_cancel(struct event *event)
{
    avr_cycle_timer_cancel(chip, happen, event);
}
