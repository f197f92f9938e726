// A serial-to-SPI bridge for the ADS1292R, ADS1292 and ADS1291: Vitalbench's device "ads1292r".
// README.md has the wiring and the protocol.
#include "chip.h"
#include "packets.h"

#ifndef BRIDGE_BAUD
#define BRIDGE_BAUD 1000000
#endif

const uint8_t PROTOCOL_VERSION = 1;
const uint16_t HEARTBEAT_MS = 1000;

enum Type : uint8_t { READ = 0x01, WRITE, START, STOP, RESET, CALIBRATE, STATE = 0x81, FRAME };
enum Result : uint8_t { DONE, FRESH, DAMAGED, UNKNOWN, REFUSED, MISMATCH };
enum Address : uint8_t { CONFIG1 = 0x01, CH1SET = 0x04, CH2SET = 0x05, RESP2 = 0x0A, GPIO = 0x0B };

const uint8_t MUST_BE_1[] = {0x00, 0x00, 0x80, 0x10, 0x00, 0x00, 0x00, 0x00, 0x00, 0x02, 0x01, 0x00};
const uint8_t MUST_BE_0[] = {0x00, 0x78, 0x04, 0x02, 0x00, 0x00, 0x00, 0xC0, 0xA0, 0x00, 0x78, 0xF0};
const uint8_t READ_ONLY[] = {0xFF, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x1F, 0x00, 0x00, 0x00};
const uint8_t CALIB_ON = 0x80;

uint8_t registers[chip::REGISTER_COUNT];
// Names the settings that frames were taken with.
uint8_t run = 0;
bool commanded = false;
uint32_t lastStateMs = 0;
packets::Command command;

void sendState(uint8_t tag, Result result) {
  uint8_t payload[5 + chip::REGISTER_COUNT] = {tag, result, PROTOCOL_VERSION, chip::isStreaming(), run};
  memcpy(payload + 5, registers, sizeof registers);
  packets::send(STATE, payload, sizeof payload);
  lastStateMs = millis();
}

void sendFrame() {
  uint8_t payload[3 + chip::FRAME_BYTES];
  uint16_t counter;
  // With the link full the frame is dropped, and the counter tells the host.
  if (!chip::readFrame(counter, payload + 3) || !packets::hasRoomFor(sizeof payload)) return;
  payload[0] = run;
  payload[1] = highByte(counter);
  payload[2] = lowByte(counter);
  packets::send(FRAME, payload, sizeof payload);
}

bool isAllowed(uint8_t address, uint8_t value) {
  if ((~value & MUST_BE_1[address]) || (value & MUST_BE_0[address])) return false;
  // Code 7 is no data rate and no gain.
  if (address == CONFIG1) return (value & 0x07) != 0x07;
  return (address != CH1SET && address != CH2SET) || (value & 0x70) != 0x70;
}

bool readsBack(uint8_t address, uint8_t written) {
  // The data bits of GPIO inputs show the pins.
  const uint8_t ignored = address == GPIO ? written >> 2 : READ_ONLY[address];
  return ((registers[address] ^ written) & ~ignored) == 0;
}

Result write(uint8_t first, const uint8_t *values, uint8_t count) {
  if (first < CONFIG1 || first + count > chip::REGISTER_COUNT) return REFUSED;
  for (uint8_t at = 0; at < count; at++) {
    if (!isAllowed(first + at, values[at])) return REFUSED;
  }
  const bool wasStreaming = chip::isStreaming();
  chip::stop();
  chip::writeRegisters(first, values, count);
  chip::readRegisters(registers);
  run++;
  if (wasStreaming) chip::start();
  for (uint8_t at = 0; at < count; at++) {
    if (!readsBack(first + at, values[at])) return MISMATCH;
  }
  return DONE;
}

Result obey() {
  if (command.type == WRITE && command.length >= 3) return write(command.payload[1], command.payload + 2, command.length - 2);
  if (command.length != 1) return UNKNOWN;
  switch (command.type) {
    case READ:
      chip::readRegisters(registers);
      return DONE;
    case START:
      chip::start();
      run++;
      return DONE;
    case STOP:
      chip::stop();
      return DONE;
    case RESET:
      chip::reset();
      chip::readRegisters(registers);
      run++;
      return DONE;
    case CALIBRATE:
      if (!(registers[RESP2] & CALIB_ON)) return REFUSED;
      chip::calibrateOffset();
      return DONE;
  }
  return UNKNOWN;
}

void setup() {
  Serial.begin(BRIDGE_BAUD);
  chip::begin();
  chip::readRegisters(registers);
  sendState(0, FRESH);
}

void loop() {
  sendFrame();
  const packets::Arrival arrival = packets::receive(command);
  if (arrival == packets::WHOLE) {
    commanded = true;
    sendState(command.payload[0], obey());
  } else if (arrival == packets::DAMAGED) {
    sendState(0, DAMAGED);
  } else if (millis() - lastStateMs >= HEARTBEAT_MS) {
    sendState(0, commanded ? DONE : FRESH);
  }
}
