// Queues operations and prints them without ever waiting. The bus can be ten times as fast as the serial line.
#pragma once
#include <Arduino.h>

enum Kind : uint8_t { READ, WRITE, READ_UNKNOWN, OVERFLOWED, OVERRAN, FRAMING, REFUSED, OTHER_CHIP };

// Operations of one kind on successive addresses, so that a long read costs one byte for each value.
struct Run {
  Kind kind;
  uint8_t count;
  uint16_t address;  // For OVERFLOWED, the number lost.
};

const uint16_t QUEUED_VALUES = 1100;
const uint8_t QUEUED_RUNS = 128;

static uint8_t values[QUEUED_VALUES];
static uint16_t valueHead, valueTail, valueCount;
static Run runs[QUEUED_RUNS];
static uint8_t runTail, runCount;
static uint16_t lost;
static char line[20];
static uint8_t lineAt;

static Run &runAt(uint8_t index) { return runs[(uint8_t)(runTail + index) % QUEUED_RUNS]; }

static void countLost() {
  if (lost < 0xffff) lost++;
}

static void queueOperation(Kind kind, uint16_t address, uint8_t value) {
  if (lost > 0 || valueCount == QUEUED_VALUES) return countLost();
  Run &last = runAt(runCount - 1);
  if (runCount > 0 && last.kind == kind && last.count < 255 && last.address + last.count == address) last.count++;
  else if (runCount < QUEUED_RUNS) runAt(runCount++) = {kind, 1, address};
  else return countLost();
  values[valueHead] = value;
  if (++valueHead == QUEUED_VALUES) valueHead = 0;
  valueCount++;
}

static void queueReport(Kind kind) {
  if (runCount > 0 && runAt(runCount - 1).kind == kind) return;
  if (lost > 0 || runCount == QUEUED_RUNS) return countLost();
  runAt(runCount++) = {kind, 1, 0};
}

static char hexDigit(uint8_t digit) { return digit < 10 ? '0' + digit : 'a' - 10 + digit; }

static void formatOperation(Run &run) {
  const bool known = run.kind != READ_UNKNOWN;
  const uint8_t low = run.address, value = values[valueTail];
  if (++valueTail == QUEUED_VALUES) valueTail = 0;
  valueCount--;
  line[0] = run.kind == WRITE ? 'W' : 'R';
  line[1] = line[5] = ' ';
  line[2] = known ? hexDigit(run.address >> 8) : '?';
  line[3] = known ? hexDigit(low >> 4) : '?';
  line[4] = known ? hexDigit(low & 15) : '?';
  line[6] = hexDigit(value >> 4);
  line[7] = hexDigit(value & 15);
  line[8] = '\n';
  line[9] = 0;
  run.address++;
}

static void formatReport(const Run &run) {
  strcpy_P(line, run.kind == OVERFLOWED ? PSTR("! overflow ")
                 : run.kind == OVERRAN  ? PSTR("! overrun")
                 : run.kind == FRAMING  ? PSTR("! framing")
                 : run.kind == REFUSED  ? PSTR("! refused")
                                        : PSTR("! other chip"));
  if (run.kind == OVERFLOWED) utoa(run.address, line + strlen(line), 10);
  strcat_P(line, PSTR("\n"));
}

// The core's Serial is not used: its interrupt would delay the bus's.
static void beginPrinter(uint32_t baud) {
  UCSR0A = _BV(U2X0);
  UBRR0 = (F_CPU / 4 / baud - 1) / 2;
  UCSR0B = _BV(TXEN0);
}

static void printSome() {
  if (line[lineAt] != 0) {
    if (UCSR0A & _BV(UDRE0)) UDR0 = line[lineAt++];
    return;
  }
  // Waiting for half the queue to drain gives a few long gaps rather than many short ones.
  if (lost > 0 && valueCount < QUEUED_VALUES / 2 && runCount < QUEUED_RUNS / 2) {
    runAt(runCount++) = {OVERFLOWED, 1, lost};
    lost = 0;
  }
  if (runCount == 0) return;
  Run &run = runAt(0);
  if (run.kind < OVERFLOWED) formatOperation(run);
  else formatReport(run);
  lineAt = 0;
  if (--run.count > 0) return;
  runTail = (runTail + 1) % QUEUED_RUNS;
  runCount--;
}
