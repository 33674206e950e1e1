# make          the firmware, build/bridge.hex
# make flash    write it to a board: PORT=/dev/ttyUSB0 for a Nano, and UPLOAD_BAUD=57600 for its old bootloader
# make emulator the program behind ./emulate
# make lockstep the emulator as a library, for the `faults` benchmark
# make test     the core's tests, on this machine
# make lint     cppcheck, clang-format and shellcheck

PORT ?= /dev/ttyACM0
UPLOAD_BAUD ?= 115200
SIMAVR_CFLAGS ?= -isystem /usr/include/simavr
SIMAVR_LIBS ?= -lsimavr

WARNINGS := -std=gnu11 -Wall -Wextra -Werror -Wshadow -Icore
AVR_FLAGS := -mmcu=atmega328p -O2 -flto

CORE := $(wildcard core/*.[ch])
UNO := $(wildcard boards/uno/*.[ch])
EMULATOR := $(wildcard emulator/*.[ch])
TESTS := $(wildcard tests/*.[ch])

# Each product is made under a name of its own and then renamed, so builds at the same time cannot spoil each other.
INTO_PLACE = $@.$$$$ && mv $@.$$$$ $@

.PHONY: all emulator lockstep flash test lint clean

all: build/bridge.hex

emulator: build/emulator build/bridge.elf

lockstep: build/lockstep.so build/bridge.elf

build/bridge.elf: $(CORE) $(UNO) Makefile | build
	avr-gcc $(WARNINGS) $(AVR_FLAGS) $(filter %.c,$^) -o $(INTO_PLACE)

build/bridge.hex: build/bridge.elf
	avr-objcopy -O ihex -j .text -j .data $< $(INTO_PLACE)
	avr-size $<

# simavr's callbacks have parameters that most of them do not need.
EMULATOR_CC = $(CC) $(WARNINGS) -Wno-unused-parameter -O2 $(SIMAVR_CFLAGS) $(filter %.c,$^) $(SIMAVR_LIBS) -lm

build/emulator: $(filter-out %/lockstep.c,$(EMULATOR)) $(filter %.h,$(CORE)) Makefile | build
	$(EMULATOR_CC) -lutil -o $(INTO_PLACE)

build/lockstep.so: $(filter-out %/main.c %/pacing.c %/port.c,$(EMULATOR)) Makefile | build
	$(EMULATOR_CC) -shared -fPIC -Wl,-Bsymbolic -o $(INTO_PLACE)

build/tests: $(CORE) $(TESTS) Makefile | build
	$(CC) $(WARNINGS) -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all $(filter %.c,$^) -o $(INTO_PLACE)

build:
	mkdir -p $@

flash: build/bridge.hex
	avrdude -p atmega328p -c arduino -P '$(PORT)' -b $(UPLOAD_BAUD) -D -U flash:w:$<:i

test: build/tests
	$<

CPPCHECK := cppcheck --quiet --error-exitcode=1 --enable=warning,style,performance,portability --inline-suppr -Icore

lint:
	$(CPPCHECK) --platform=avr8 '-DISR(vector)=void vector(void)' core boards
	$(CPPCHECK) emulator tests
	clang-format --dry-run --Werror $(CORE) $(UNO) $(EMULATOR) $(TESTS)
	shellcheck emulate

clean:
	rm -rf build
