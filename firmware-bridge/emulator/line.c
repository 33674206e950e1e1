#include "line.h"

#include <stdlib.h>
#include <string.h>

static struct {
    struct queue {
        uint8_t bytes[LINE_BYTES];
        size_t added, taken;
        enum damage next_damage;
        cycles_t cut_until;
    } queues[2];
    double damage_share;
    cycles_t stalled_until;
    bool unplugged;
} line;

void line_mend(void)
{
    memset(&line, 0, sizeof line);
}

static void append(struct queue *queue, uint8_t byte)
{
    if (queue->added - queue->taken < LINE_BYTES)
        queue->bytes[queue->added++ % LINE_BYTES] = byte;
}

void line_put(enum direction direction, uint8_t byte)
{
    static unsigned short seed[3] = {4, 5, 6};
    struct queue *queue = &line.queues[direction];
    if (line.unplugged || chip->cycle < queue->cut_until)
        return;
    enum damage damage = queue->next_damage;
    queue->next_damage = INTACT;
    if (line.damage_share > 0 && erand48(seed) < line.damage_share)
        damage = (enum damage)(CORRUPT + nrand48(seed) % 3);
    if (damage == CORRUPT)
        byte ^= (uint8_t)(1 + nrand48(seed) % 255);
    if (damage != DROP)
        append(queue, byte);
    if (damage == REPEAT)
        append(queue, byte);
}

bool line_take(enum direction direction, uint8_t *byte)
{
    struct queue *queue = &line.queues[direction];
    if (queue->taken == queue->added)
        return false;
    *byte = queue->bytes[queue->taken++ % LINE_BYTES];
    return true;
}

size_t line_waiting(enum direction direction)
{
    return line.queues[direction].added - line.queues[direction].taken;
}

void line_damage_next_byte(enum direction direction, enum damage damage)
{
    line.queues[direction].next_damage = damage;
}

void line_damage_at_random(double share)
{
    line.damage_share = share;
}

static void extend(cycles_t *until, cycles_t cycles)
{
    if (chip->cycle + cycles > *until)
        *until = chip->cycle + cycles;
}

void line_cut(enum direction direction, cycles_t cycles)
{
    extend(&line.queues[direction].cut_until, cycles);
}

bool line_is_cut(void)
{
    return chip->cycle < line.queues[TO_BOARD].cut_until || chip->cycle < line.queues[TO_HOST].cut_until;
}

void line_stall(cycles_t cycles)
{
    extend(&line.stalled_until, cycles);
}

bool line_is_stalled(void)
{
    return chip->cycle < line.stalled_until;
}

void line_unplug(void)
{
    line.unplugged = true;
}

bool line_is_unplugged(void)
{
    return line.unplugged;
}
