/* Joins ILCompiler's sections, the runtime and what they use of the C library into the four that every linker script knows. */
SECTIONS
{
    .text : { rt_code_start = .; *(.text.thunks) *(.text*) *(__managedcode) *(__unbox) rt_code_end = .; }
    .rodata : { *(.rodata*) . = ALIGN(4); rt_module = .; KEEP(*(__modules)) }
    .data : { *(.data*) }
    .bss : { *(.bss*) *(COMMON) }
    /DISCARD/ : { *(.ARM.exidx*) *(.ARM.extab*) *(.debug*) *(.comment) *(.note*) }
}
