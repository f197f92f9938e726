// Listens to a 24xx EEPROM with one address byte, and prints "R aaa vv" or "W aaa vv" for each data byte.
// For an ATmega328P at 16 MHz: SCL on pin 2, SDA on pin 3. See README.md for the wiring.
#include "bus_tap.h"
#include "printer.h"

// The HL168Y's M24C08. A 24C16 has 2048 bytes; many a 24C02 has 256 bytes in pages of 8.
#ifndef CHIP_BYTES
#define CHIP_BYTES 1024
#endif
#ifndef PAGE_BYTES
#define PAGE_BYTES 16
#endif

const uint32_t BAUD = 115200;
const uint8_t BLOCK_MASK = (CHIP_BYTES - 1) >> 8;
const uint8_t NO_CHIP = 0xff;
const uint16_t REST_LOOPS = 4000;  // Over 10 ms.

// ADRIFT waits for a START or STOP. IGNORING is a transfer that is another device's, or that ended with a NACK.
enum Phase : uint8_t { ADRIFT, STOPPED, IGNORING, DEVICE_BYTE, ADDRESS_BYTE, WRITING, READING };

static Phase phase = ADRIFT;
static uint8_t followedChip = NO_CHIP;
static uint8_t block;
static uint16_t counter;
static bool counterKnown;
static uint16_t loopsToRest;
// The chip stores a write only at its STOP, so the bytes wait here until then.
static uint8_t unstored[48];
static uint8_t unstoredCount;

static void storeWrite() {
  for (uint8_t at = 0; at < unstoredCount; at++) {
    queueOperation(WRITE, counter, unstored[at]);
    counter = (counter & ~(PAGE_BYTES - 1)) | ((counter + 1) & (PAGE_BYTES - 1));
  }
  unstoredCount = 0;
}

static void loseTrack(Kind report) {
  queueReport(report);
  phase = ADRIFT;
  counterKnown = false;
  unstoredCount = 0;
}

static void onDeviceByte(uint8_t value, bool acknowledged) {
  phase = IGNORING;
  if (!acknowledged || (value & 0xf0) != 0xa0) return;
  const uint8_t select = (value >> 1) & 7;
  // The log has no field for the chip, so the first that answers is followed, however its pins are strapped.
  if (followedChip == NO_CHIP) followedChip = select & ~BLOCK_MASK;
  if (followedChip != (select & ~BLOCK_MASK)) return queueReport(OTHER_CHIP);
  block = select & BLOCK_MASK;
  phase = value & 1 ? READING : ADDRESS_BYTE;
}

static void onByte(uint8_t value, bool acknowledged) {
  if (phase == STOPPED) {
    loseTrack(FRAMING);
  } else if (phase == DEVICE_BYTE) {
    onDeviceByte(value, acknowledged);
  } else if (phase == READING) {
    queueOperation(counterKnown ? READ : READ_UNKNOWN, counter, value);
    counter = (counter + 1) % CHIP_BYTES;
    if (!acknowledged) phase = IGNORING;
  } else if (phase >= ADDRESS_BYTE && !acknowledged) {
    storeWrite();
    loseTrack(REFUSED);
  } else if (phase == ADDRESS_BYTE) {
    counter = (block << 8 | value) % CHIP_BYTES;
    counterKnown = true;
    phase = WRITING;
  } else if (phase == WRITING) {
    if (unstoredCount == sizeof unstored) storeWrite();
    unstored[unstoredCount++] = value;
  }
}

static void onCondition(const Symbol &symbol) {
  const bool stop = symbol.flags & _BV(SDA_HIGH);
  // A START or STOP has one clock pulse of its own. With more, a pulse was missed or is spurious.
  // After a NACK some masters send a second.
  const uint8_t mostPulses = phase == IGNORING ? 2 : 1;
  const bool inMidByte = symbol.bits >> (mostPulses + 1) || symbol.flags & _BV(BYTE_FULL);
  if (phase != ADRIFT && inMidByte) loseTrack(FRAMING);
  else if (stop) storeWrite();
  else if (unstoredCount > 0) loseTrack(REFUSED);
  phase = stop ? STOPPED : DEVICE_BYTE;
  loopsToRest = 0;
}

// On a bus that is far too fast, bytes go by that make no sense, and then the lines rest with no STOP caught.
static void watchForRest() {
  const uint8_t bothHigh = _BV(PD2) | _BV(PD3);
  if (phase > IGNORING || loopsToRest == 0) return;
  if ((PIND & bothHigh) != bothHigh) loopsToRest = REST_LOOPS;
  else if (--loopsToRest == 0) loseTrack(FRAMING);
}

void setup() {
  // The millis() interrupt would make the bus's handlers late.
  TIMSK0 = 0;
  beginPrinter(BAUD);
  beginTap();
}

void loop() {
  Symbol symbol;
  if (!takeSymbol(symbol)) {
    if (takeOverrun()) loseTrack(OVERRAN);
    watchForRest();
  } else if (symbol.flags & _BV(CONDITION)) {
    onCondition(symbol);
  } else {
    loopsToRest = REST_LOOPS;
    onByte(symbol.bits, !(symbol.flags & _BV(SDA_HIGH)));
  }
  printSome();
}
