#include "link.h"

#include <stdatomic.h>

#include "board.h"

/* A power of two. 44 ms at 921600 baud, and more than a tick ever writes, even signed. */
#define RING_BYTES 4096u

/* One side only writes, and the other only reads. The counts run on, and wrap together. */
struct ring {
    atomic_uint written, read;
    uint8_t bytes[RING_BYTES];
};

static struct ring in, out;

static unsigned get(atomic_uint *count) { return atomic_load_explicit(count, memory_order_acquire); }

static void set(atomic_uint *count, unsigned value) { atomic_store_explicit(count, value, memory_order_release); }

static bool put(struct ring *ring, const uint8_t *bytes, size_t count)
{
    unsigned written = get(&ring->written);
    if (count > RING_BYTES - (written - get(&ring->read))) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        ring->bytes[written++ % RING_BYTES] = bytes[i];
    }
    set(&ring->written, written);
    return true;
}

void link_arrived(uint8_t byte) { put(&in, &byte, 1); }

bool link_next(uint8_t *byte)
{
    unsigned read = get(&out.read);
    if (read == get(&out.written)) {
        return false;
    }
    *byte = out.bytes[read % RING_BYTES];
    set(&out.read, read + 1);
    return true;
}

void link_read(size_t (*take)(const uint8_t *bytes, size_t count))
{
    unsigned read = get(&in.read), written = get(&in.written);
    for (size_t taken = 1; read != written && taken > 0; read += taken) {
        size_t start = read % RING_BYTES, waiting = written - read;
        taken = take(in.bytes + start, waiting < RING_BYTES - start ? waiting : RING_BYTES - start);
    }
    set(&in.read, read);
}

void link_write(const uint8_t *bytes, size_t count)
{
    if (count > 0 && put(&out, bytes, count)) {
        board_send();
    }
}
