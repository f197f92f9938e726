// The ADS1292R on SPI, with its mode and timing rules kept.
#pragma once
#include <Arduino.h>

namespace chip {

const uint8_t REGISTER_COUNT = 12;
const uint8_t FRAME_BYTES = 9;

// Waits for the chip's power-up, then resets it.
void begin();
void reset();

// Between these two, the chip converts and is in RDATAC. The count of conversions restarts at 0.
void start();
void stop();
bool isStreaming();

// These three leave RDATAC for as long as they take.
void readRegisters(uint8_t *values);
void writeRegisters(uint8_t address, const uint8_t *values, uint8_t count);
void calibrateOffset();

// False unless there is a new conversion and it was read whole.
bool readFrame(uint16_t &counter, uint8_t *frame);

}  // namespace chip
