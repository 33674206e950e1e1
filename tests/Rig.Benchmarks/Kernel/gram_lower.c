/* Gram.Lower in C, for columns of one length, as the yardstick for its speed. */
#include "lanes.h"

enum { TILE_ROWS = 4, TILE_COLUMNS = 3 };

static double sum_of(lanes values)
{
    double sum = 0;
    for (size_t lane = 0; lane < LANES; lane++)
        sum += values[lane];
    return sum;
}

static void tile(const double *rows, const double *columns, size_t stride, size_t length, double *result, size_t size)
{
    lanes sums[TILE_ROWS][TILE_COLUMNS] = {{{0}}};
    for (size_t k = 0; k < length; k += LANES) {
#pragma GCC unroll 4
        for (size_t r = 0; r < TILE_ROWS; r++)
#pragma GCC unroll 3
            for (size_t c = 0; c < TILE_COLUMNS; c++)
                sums[r][c] += *(const lanes *)(rows + r * stride + k) * *(const lanes *)(columns + c * stride + k);
    }

#pragma GCC unroll 4
    for (size_t r = 0; r < TILE_ROWS; r++)
#pragma GCC unroll 3
        for (size_t c = 0; c < TILE_COLUMNS; c++)
            result[r * size + c] += sum_of(sums[r][c]);
}

void gram_lower(const double *columns, size_t stride, size_t length, size_t size, double *products)
{
    for (size_t row = 0; row + TILE_ROWS + TILE_COLUMNS - 1 <= size; row += TILE_ROWS)
        for (size_t column = 0; column < row + TILE_ROWS; column += TILE_COLUMNS)
            tile(columns + row * stride, columns + column * stride, stride, length, products + row * size + column,
                 size);
}
