/*
 * A QEMU plugin. Each time that the address "tick" is reached, it writes a line to the file "out": the instructions that have run
 * since the last time, apart from those between the addresses "from" and "to". Debian does not package QEMU's header.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct block;
int qemu_plugin_version = 1;
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id, void (*translated)(uint64_t, struct block *));
void qemu_plugin_register_vcpu_tb_exec_cb(struct block *, void (*run)(unsigned, void *), int flags, void *data);
size_t qemu_plugin_tb_n_insns(const struct block *);
uint64_t qemu_plugin_tb_vaddr(const struct block *);

static uint64_t from, to, tick, count;
static FILE *out;

static void add(unsigned processor, void *instructions) { count += (uintptr_t)instructions; }

static void report(unsigned processor, void *nothing)
{
    fprintf(out, "%llu\n", (unsigned long long)count);
    fflush(out);
    count = 0;
}

static void translated(uint64_t id, struct block *block)
{
    uint64_t address = qemu_plugin_tb_vaddr(block);
    if (address == tick) {
        qemu_plugin_register_vcpu_tb_exec_cb(block, report, 0, NULL);
    } else if (address < from || address >= to) {
        qemu_plugin_register_vcpu_tb_exec_cb(block, add, 0, (void *)qemu_plugin_tb_n_insns(block));
    }
}

static const char *value(const char *argument) { return strchr(argument, '=') + 1; }

int qemu_plugin_install(uint64_t id, const void *info, int argc, char **argv)
{
    from = strtoull(value(argv[0]), NULL, 16);
    to = strtoull(value(argv[1]), NULL, 16);
    tick = strtoull(value(argv[2]), NULL, 16) & ~1ull;
    out = fopen(value(argv[3]), "w");
    qemu_plugin_register_vcpu_tb_trans_cb(id, translated);
    return out == NULL;
}
