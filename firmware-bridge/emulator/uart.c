/* The UART, with ten bits to a byte and the real two-byte receive buffer. */
#include "line.h"
#include "peripherals.h"
#include "report.h"

#define RXC BIT(7)
#define UDRE BIT(5)
#define DOR BIT(3)
#define U2X BIT(1)
#define RXCIE BIT(7)
#define UDRIE BIT(5)
#define RXEN BIT(4)
#define BITS_PER_BYTE 10
#define BUFFER_BYTES 2

static struct {
    struct {
        uint8_t byte;
        bool after_overrun;
        cycles_t arrived;
    } buffer[BUFFER_BYTES];
    unsigned buffered;
    cycles_t last_arrival;
    uint8_t incoming, outgoing, waiting;
    bool receiving, overrun, sending, has_waiting;
} uart;

static void on_received(cycles_t when);
static void on_sent(cycles_t when);
static struct event received = {.happen = on_received}, sent = {.happen = on_sent};

static cycles_t byte_cycles(void)
{
    return (cycles_t)BITS_PER_BYTE * ((chip->data[UCSR0A] & U2X) ? 8 : 16) * (chip_word(UBRR0) + 1u);
}

static void set_interrupt(enum vector vector, bool wanted)
{
    if (wanted)
        avr_raise_interrupt(chip, chip_vector(vector));
    else if (chip_vector(vector)->pending)
        avr_clear_interrupt(chip, chip_vector(vector));
}

/* Both interrupts follow a level, where simavr's follow an edge. */
void uart_raise_interrupts(void)
{
    set_interrupt(VECTOR_RECEIVE, uart.buffered > 0 && (chip->data[UCSR0B] & RXCIE));
    set_interrupt(VECTOR_SEND, !uart.has_waiting && (chip->data[UCSR0B] & UDRIE));
}

static bool take_from_line(uint8_t *byte)
{
    if (!line_take(TO_BOARD, byte))
        return false;
    report_host_byte();
    return true;
}

static void receive_next(cycles_t when)
{
    uart.receiving = take_from_line(&uart.incoming);
    if (uart.receiving)
        chip_schedule(&received, when + byte_cycles());
}

static void on_received(cycles_t when)
{
    uart.last_arrival = when;
    if (uart.buffered == BUFFER_BYTES) {
        uart.overrun = true;
    } else {
        uart.buffer[uart.buffered].byte = uart.incoming;
        uart.buffer[uart.buffered].after_overrun = uart.overrun;
        uart.buffer[uart.buffered++].arrived = when;
        uart.overrun = false;
    }
    uart_raise_interrupts();
    receive_next(when);
}

void uart_listen(void)
{
    uint8_t lost;
    while (!(chip->data[UCSR0B] & RXEN) && take_from_line(&lost)) {
    }
    if (!uart.receiving)
        receive_next(chip->cycle);
}

bool uart_is_quiet(void)
{
    return !uart.receiving && !uart.sending && chip->cycle - uart.last_arrival >= CYCLES_PER_MS;
}

static uint8_t read_data(void)
{
    uint8_t byte = uart.buffer[0].byte;
    if (uart.buffered > 0) {
        report_byte_read(uart.buffer[0].arrived);
        uart.buffer[0] = uart.buffer[1];
        uart.buffered--;
    }
    return byte;
}

static uint8_t read_status(void)
{
    bool overrun = uart.buffered > 0 && uart.buffer[0].after_overrun;
    return (uint8_t)((chip->data[UCSR0A] & U2X) | (uart.buffered > 0 ? RXC : 0) | (uart.has_waiting ? 0 : UDRE) |
                     (overrun ? DOR : 0));
}

static void send_next(cycles_t when)
{
    uart.sending = uart.has_waiting;
    uart.outgoing = uart.waiting;
    uart.has_waiting = false;
    if (uart.sending)
        chip_schedule(&sent, when + byte_cycles());
}

static void on_sent(cycles_t when)
{
    line_put(TO_HOST, uart.outgoing);
    send_next(when);
    uart_raise_interrupts();
}

static void write_data(uint8_t value)
{
    if (uart.has_waiting)
        return;
    uart.waiting = value;
    uart.has_waiting = true;
    if (!uart.sending)
        send_next(chip->cycle);
    uart_raise_interrupts();
}

static void write_control(uint8_t value)
{
    chip->data[UCSR0B] = value;
    uart_raise_interrupts();
}

void uart_reset(void)
{
    uart = (typeof(uart)){0};
    chip_on_read(UDR0, read_data);
    chip_on_read(UCSR0A, read_status);
    chip_on_read(UCSR0B, NULL);
    chip_on_write(UDR0, write_data);
    chip_on_write(UCSR0A, NULL);
    chip_on_write(UCSR0B, write_control);
    chip_on_write(UBRR0, NULL);
}
