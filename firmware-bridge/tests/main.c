#include "fake_board.h"

int main(void)
{
    test_frames();
    test_bridge();
    test_guard();
    test_stream();
    puts("The core's tests passed.");
    return 0;
}
