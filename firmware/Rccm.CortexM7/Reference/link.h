/* The bytes on their way between the UART's interrupt and the main loop. Neither side ever waits. */
#ifndef LINK_H
#define LINK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* For the interrupt. A byte that finds no room is lost, as on a bad wire. */
void link_arrived(uint8_t byte);
bool link_next(uint8_t *byte);

/* Offers what has arrived to a function, which returns how much of it it has taken. */
void link_read(size_t (*take)(const uint8_t *bytes, size_t count));

/* Queues all of these bytes, or none if they do not fit. */
void link_write(const uint8_t *bytes, size_t count);

#endif
