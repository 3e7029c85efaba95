/* QEMU's mps2-an500. The emulator loads each section where it runs, and starts with all other memory zeroed. */
MEMORY
{
    code (rx) : ORIGIN = 0x00000000, LENGTH = 4M
    data (rw) : ORIGIN = 0x20000000, LENGTH = 4M
}

SECTIONS
{
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > code
    .data : { *(.data*) *(.bss*) } > data
    stack_top = ORIGIN(data) + LENGTH(data);
}
