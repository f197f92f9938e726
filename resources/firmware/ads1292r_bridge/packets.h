// Packets on the serial port: A5, type, length, payload, CRC-16. README.md has the protocol.
#pragma once
#include <Arduino.h>

namespace packets {

const uint8_t MAX_COMMAND_PAYLOAD = 13;

struct Command {
  uint8_t type;
  uint8_t length;
  uint8_t payload[MAX_COMMAND_PAYLOAD + 2];
};

enum Arrival { NOTHING, WHOLE, DAMAGED };

// Takes the bytes that have come. `command` holds an unfinished one from call to call.
Arrival receive(Command &command);

bool hasRoomFor(uint8_t length);
void send(uint8_t type, const uint8_t *payload, uint8_t length);

}  // namespace packets
