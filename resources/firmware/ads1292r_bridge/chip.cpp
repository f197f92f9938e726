#include "chip.h"

#include <SPI.h>

namespace chip {
namespace {

const uint8_t PIN_DRDY = 2;
const uint8_t PIN_RESET = 4;
const uint8_t PIN_START = 5;
const uint8_t PIN_CS = 7;

const uint8_t START = 0x08;
const uint8_t STOP = 0x0A;
const uint8_t RDATAC = 0x10;
const uint8_t SDATAC = 0x11;
const uint8_t OFFSETCAL = 0x1A;
const uint8_t RREG = 0x20;
const uint8_t WREG = 0x40;

// The datasheet's times at the slowest clock, 512 kHz, rounded up.
const uint8_t POWER_UP_MS = 50;       // 4096 tMOD = 32 ms
const uint8_t RESET_PULSE_US = 20;    // 1 tMOD = 7.8 us
const uint8_t AFTER_RESET_US = 100;   // 18 tCLK = 35 us
const uint8_t DECODE_US = 10;         // 4 tCLK = 7.8 us
const uint32_t COMMAND_HZ = 500000;   // at most 2 x fCLK
const uint32_t FRAME_HZ = 4000000;

bool streaming = false;
volatile uint16_t conversions = 0;
uint16_t taken = 0;

// Counted here and not where frames are read, so that every missed frame shows in the counter.
void onDataReady() { conversions = conversions + 1; }

uint16_t conversionsNow() {
  noInterrupts();
  const uint16_t count = conversions;
  interrupts();
  return count;
}

void select(uint32_t hertz) {
  SPI.beginTransaction(SPISettings(hertz, MSBFIRST, SPI_MODE1));
  digitalWrite(PIN_CS, LOW);
}

void deselect() {
  digitalWrite(PIN_CS, HIGH);
  SPI.endTransaction();
}

uint8_t transferSlowly(uint8_t byte) {
  const uint8_t answer = SPI.transfer(byte);
  delayMicroseconds(DECODE_US);
  return answer;
}

void command(uint8_t opcode) {
  select(COMMAND_HZ);
  transferSlowly(opcode);
  deselect();
}

// In RDATAC the chip takes no other command until SDATAC.
void beginCommands() {
  if (streaming) command(SDATAC);
  select(COMMAND_HZ);
}

void endCommands() {
  deselect();
  if (!streaming) return;
  command(RDATAC);
  // A conversion from before RDATAC is not in the output register.
  taken = conversionsNow();
}

}  // namespace

void begin() {
  digitalWrite(PIN_CS, HIGH);
  digitalWrite(PIN_RESET, HIGH);
  pinMode(PIN_CS, OUTPUT);
  pinMode(PIN_RESET, OUTPUT);
  // It stays low, so that the START and STOP commands are in control.
  pinMode(PIN_START, OUTPUT);
  pinMode(PIN_DRDY, INPUT);
  SPI.begin();
  attachInterrupt(digitalPinToInterrupt(PIN_DRDY), onDataReady, FALLING);
  delay(POWER_UP_MS);
  reset();
}

void reset() {
  digitalWrite(PIN_RESET, LOW);
  delayMicroseconds(RESET_PULSE_US);
  digitalWrite(PIN_RESET, HIGH);
  delayMicroseconds(AFTER_RESET_US);
  streaming = false;
  // The chip wakes in RDATAC.
  command(SDATAC);
}

void start() {
  stop();
  noInterrupts();
  conversions = taken = 0;
  interrupts();
  command(START);
  command(RDATAC);
  streaming = true;
}

void stop() {
  if (!streaming) return;
  command(SDATAC);
  command(STOP);
  streaming = false;
}

bool isStreaming() { return streaming; }

void readRegisters(uint8_t *values) {
  beginCommands();
  transferSlowly(RREG);
  transferSlowly(REGISTER_COUNT - 1);
  for (uint8_t address = 0; address < REGISTER_COUNT; address++) values[address] = transferSlowly(0);
  endCommands();
}

void writeRegisters(uint8_t address, const uint8_t *values, uint8_t count) {
  beginCommands();
  transferSlowly(WREG + address);
  transferSlowly(count - 1);
  for (uint8_t at = 0; at < count; at++) transferSlowly(values[at]);
  endCommands();
}

void calibrateOffset() {
  beginCommands();
  transferSlowly(OFFSETCAL);
  endCommands();
}

bool readFrame(uint16_t &counter, uint8_t *frame) {
  const uint16_t count = conversionsNow();
  if (!streaming || count == taken) return false;
  counter = count - 1;
  memset(frame, 0, FRAME_BYTES);
  select(FRAME_HZ);
  SPI.transfer(frame, FRAME_BYTES);
  delayMicroseconds(DECODE_US);
  deselect();
  // A conversion that ends during the read spoils this frame, and loses its own first bits to it.
  taken = conversionsNow();
  return taken == count;
}

}  // namespace chip
