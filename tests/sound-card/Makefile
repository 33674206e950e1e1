# make       the card behind ./emulate, and the ALSA plugin that leads to it
# make lint  cppcheck and clang-format

FLAGS := -std=gnu11 -O2 -Wall -Wextra -Werror -Wshadow

# Each product is made under a name of its own and then renamed, so builds at the same time cannot spoil each other.
INTO_PLACE = $@.$$$$ && mv $@.$$$$ $@

.PHONY: all lint clean

all: build/card build/plugin.so

build/card: card.c bench.c options.c wire.c $(wildcard *.h) Makefile | build
	$(CC) $(FLAGS) $(filter %.c,$^) -lm -o $(INTO_PLACE)

# ALSA's callbacks have parameters that most of them do not need.
build/plugin.so: streams.c mixer.c plugin.c wire.c $(wildcard *.h) Makefile | build
	$(CC) $(FLAGS) -Wno-unused-parameter -shared -fPIC -DPIC $(filter %.c,$^) -lasound -lm -o $(INTO_PLACE)

build:
	mkdir -p $@

lint:
	cppcheck --quiet --error-exitcode=1 --enable=warning,style,performance,portability --inline-suppr .
	clang-format --style=file:../../firmware-bridge/.clang-format --dry-run --Werror *.[ch]

clean:
	rm -rf build
