#include "packets.h"

namespace packets {
namespace {

const uint8_t SYNC = 0xA5;
const uint8_t HEADER_BYTES = 3;
const uint8_t CRC_BYTES = 2;
// An unfinished command is dropped after this silence, so that it cannot swallow the next.
const uint8_t PATIENCE_MS = 20;

uint8_t received = 0;
uint32_t lastByteMs = 0;

// CRC-16/CCITT-FALSE, a byte at a time and with no table.
uint16_t addToCrc(uint16_t crc, uint8_t byte) {
  uint8_t mixed = (crc >> 8) ^ byte;
  mixed ^= mixed >> 4;
  const uint8_t high = uint8_t(crc) ^ uint8_t(mixed << 4) ^ uint8_t(mixed >> 3);
  return (uint16_t(high) << 8) | uint8_t(uint8_t(mixed << 5) ^ mixed);
}

uint16_t crcOf(uint8_t type, const uint8_t *payload, uint8_t length) {
  uint16_t crc = addToCrc(addToCrc(0xFFFF, type), length);
  for (uint8_t at = 0; at < length; at++) crc = addToCrc(crc, payload[at]);
  return crc;
}

Arrival take(Command &command, uint8_t byte) {
  if (received == 0 && byte != SYNC) return NOTHING;
  const uint8_t at = received++;
  if (at == 1) command.type = byte;
  if (at == 2) command.length = byte;
  if (at < 2) return NOTHING;
  if (command.length == 0 || command.length > MAX_COMMAND_PAYLOAD) return DAMAGED;
  if (at >= HEADER_BYTES) command.payload[at - HEADER_BYTES] = byte;
  if (received < HEADER_BYTES + command.length + CRC_BYTES) return NOTHING;
  const uint16_t sent = (uint16_t(command.payload[command.length]) << 8) | command.payload[command.length + 1];
  return sent == crcOf(command.type, command.payload, command.length) ? WHOLE : DAMAGED;
}

}  // namespace

Arrival receive(Command &command) {
  while (Serial.available() > 0) {
    const uint32_t now = millis();
    if (now - lastByteMs > PATIENCE_MS) received = 0;
    lastByteMs = now;
    const Arrival arrival = take(command, Serial.read());
    if (arrival == NOTHING) continue;
    received = 0;
    return arrival;
  }
  return NOTHING;
}

bool hasRoomFor(uint8_t length) { return Serial.availableForWrite() >= HEADER_BYTES + length + CRC_BYTES; }

void send(uint8_t type, const uint8_t *payload, uint8_t length) {
  const uint16_t crc = crcOf(type, payload, length);
  Serial.write(SYNC);
  Serial.write(type);
  Serial.write(length);
  Serial.write(payload, length);
  Serial.write(highByte(crc));
  Serial.write(lowByte(crc));
}

}  // namespace packets
