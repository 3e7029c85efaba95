/* The port's memory.ld gives the regions "flash" and "ram". */
INCLUDE memory.ld
ENTRY(cortex_reset)

/* RCCM_FLIGHT_STACK_BYTES, and room for the main loop and its interrupts. */
STACK_BYTES = 8K + 1K;

/* The MPU forbids this much of the address space, so that a null faults. */
NULL_BYTES = 4K;

SECTIONS
{
    .vectors : { KEEP(*(.vectors)) } > flash
    .text MAX(ALIGN(16), NULL_BYTES) : { *(.text*) *(.rodata*) } > flash
    .ARM.exidx : { *(.ARM.exidx*) } > flash

    /* Lowest, so that an overflow leaves the RAM, and does not write over the flight. */
    .stack (NOLOAD) : { stack_bottom = .; . += STACK_BYTES; stack_top = .; } > ram
    .data : ALIGN(8) { data_start = .; *(.data*) data_end = .; } > ram AT > flash
    .bss (NOLOAD) : { bss_start = .; *(.bss*) *(COMMON) bss_end = .; } > ram
    data_load = LOADADDR(.data);
}

ASSERT(ORIGIN(ram) >= NULL_BYTES, "The RAM must begin above the addresses that stand for null.")
