# make [PORT=folder in ports/] [EXTRA=more sources and flags]
PORT ?= mps2-an500

CC = arm-none-eabi-gcc
CFLAGS = -mcpu=cortex-m7 -mthumb -mfpu=fpv5-d16 -mfloat-abi=hard -std=c11 -O2 -g -Wall -Wextra -I. -I..
LDFLAGS = -nostartfiles -Lports/$(PORT) -Tfirmware.ld -Wl,--gc-sections -Wl,--print-memory-usage
SOURCES = main.c cortex.c link.c $(wildcard ports/$(PORT)/*.c)

$(PORT).elf: $(SOURCES) $(wildcard *.h) firmware.ld ports/$(PORT)/memory.ld ../librccm.a ../rccm_flight.h $(filter %.c,$(EXTRA))
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(SOURCES) $(EXTRA) ../librccm.a
