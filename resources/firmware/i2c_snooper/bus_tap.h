// Turns the edges on SCL (pin 2) and SDA (pin 3) into a queue of symbols: START, STOP and bytes.
// The handlers are in assembly because the compiler's entry code alone takes most of a clock pulse at 100 kHz.
#pragma once
#include <Arduino.h>

// A symbol's flags, which the handlers keep in GPIOR0. GPIOR1 holds the bits so far, behind a leading 1.
const uint8_t SDA_HIGH = 0;   // A byte's NACK, or a STOP rather than a START.
const uint8_t BYTE_FULL = 1;  // Eight bits are in, and the next is the acknowledge.
const uint8_t CONDITION = 2;  // A START or STOP rather than a byte.
const uint8_t OVERRUN = 3;    // The ring was full. Nothing more goes in until the main loop clears this.

struct Symbol {
  uint8_t flags;  // 0 in a free place.
  uint8_t bits;
};

const uint8_t RING_SYMBOLS = 64;
static volatile Symbol ring[RING_SYMBOLS] __attribute__((used));
static uint8_t ringTail;  // The head is GPIOR2, in bytes.

#define TAP_OPERANDS                                                                                          \
  [pins] "I"(_SFR_IO_ADDR(PIND)), [scl] "I"(PD2), [sda] "I"(PD3), [flags] "I"(_SFR_IO_ADDR(GPIOR0)),          \
      [bits] "I"(_SFR_IO_ADDR(GPIOR1)), [head] "I"(_SFR_IO_ADDR(GPIOR2)), [pending] "I"(_SFR_IO_ADDR(EIFR)),  \
      [high] "I"(SDA_HIGH), [full] "I"(BYTE_FULL), [condition] "I"(CONDITION), [overrun] "I"(OVERRUN),        \
      [ring] "i"(ring), [wrap] "M"(sizeof ring - 1)

// Stores the flags in r24 and the bits as a symbol, and starts a new byte.
#define STORE_SYMBOL                 \
  "   sbic %[flags], %[overrun] \n"  \
  "   rjmp 8f                   \n"  \
  "   push r30                  \n"  \
  "   push r31                  \n"  \
  "   push r24                  \n"  \
  "   in   r30, %[head]         \n"  \
  "   ldi  r31, 0               \n"  \
  "   subi r30, lo8(-(%[ring])) \n"  \
  "   sbci r31, hi8(-(%[ring])) \n"  \
  "   ld   r24, Z               \n"  \
  "   tst  r24                  \n"  \
  "   pop  r24                  \n"  \
  "   breq 6f                   \n"  \
  "   sbi  %[flags], %[overrun] \n"  \
  "   rjmp 7f                   \n"  \
  "6: st   Z+, r24              \n"  \
  "   in   r24, %[bits]         \n"  \
  "   st   Z, r24               \n"  \
  "   in   r24, %[head]         \n"  \
  "   subi r24, -2              \n"  \
  "   andi r24, %[wrap]         \n"  \
  "   out  %[head], r24         \n"  \
  "7: pop  r31                  \n"  \
  "   pop  r30                  \n"  \
  "8: ldi  r24, 1               \n"  \
  "   out  %[bits], r24         \n"  \
  "   cbi  %[flags], %[full]    \n"

// SCL has risen: SDA is a bit.
ISR(INT0_vect, ISR_NAKED) {
  asm volatile(
      "   sbic %[pins], %[sda]   \n"
      "   rjmp 1f                \n"
      "   cbi  %[flags], %[high] \n"
      "   rjmp 2f                \n"
      "1: sbi  %[flags], %[high] \n"
      "2: push r24               \n"
      "   in   r24, __SREG__     \n"
      "   push r24               \n"
      "   sbic %[flags], %[full] \n"
      "   rjmp 4f                \n"
      "   in   r24, %[bits]      \n"
      "   lsl  r24               \n"
      "   sbic %[flags], %[high] \n"
      "   inc  r24               \n"
      "   out  %[bits], r24      \n"
      "   brcc 3f                \n"
      "   sbi  %[flags], %[full] \n"
      "3: pop  r24               \n"
      "   out  __SREG__, r24     \n"
      "   pop  r24               \n"
      "   reti                   \n"
      "4: in   r24, %[flags]     \n" STORE_SYMBOL
      "   rjmp 3b                \n" ::TAP_OPERANDS);
}

// SDA has changed. That is a START or STOP if SCL is high and SDA is no longer what it was when SCL rose.
// Where the rise still waits for its handler, SDA changed first and is only the next bit.
ISR(INT1_vect, ISR_NAKED) {
  asm volatile(
      "   push r24                    \n"
      "   in   r24, %[pins]           \n"
      "   sbrs r24, %[scl]            \n"
      "   rjmp 3f                     \n"
      "   sbrc r24, %[sda]            \n"
      "   rjmp 1f                     \n"
      "   sbis %[flags], %[high]      \n"
      "   rjmp 3f                     \n"
      "   sbic %[pending], 0          \n"
      "   rjmp 3f                     \n"
      "   cbi  %[flags], %[high]      \n"
      "   rjmp 2f                     \n"
      "3: pop  r24                    \n"
      "   reti                        \n"
      "1: sbic %[flags], %[high]      \n"
      "   rjmp 3b                     \n"
      "   sbic %[pending], 0          \n"
      "   rjmp 3b                     \n"
      "   sbi  %[flags], %[high]      \n"
      "2: in   r24, __SREG__          \n"
      "   push r24                    \n"
      "   in   r24, %[flags]          \n"
      "   ori  r24, 1 << %[condition] \n" STORE_SYMBOL
      "   pop  r24                    \n"
      "   out  __SREG__, r24          \n"
      "   pop  r24                    \n"
      "   reti                        \n" ::TAP_OPERANDS);
}

// Both pins stay as reset leaves them: inputs with no pull-up.
static void beginTap() {
  GPIOR0 = PIND & _BV(PD3) ? _BV(SDA_HIGH) : 0;
  GPIOR1 = 1;
  GPIOR2 = 0;
  EICRA = _BV(ISC01) | _BV(ISC00) | _BV(ISC10);
  EIFR = _BV(INTF0) | _BV(INTF1);
  EIMSK = _BV(INT0) | _BV(INT1);
}

static bool takeSymbol(Symbol &symbol) {
  volatile Symbol &next = ring[ringTail];
  symbol.flags = next.flags;
  if (symbol.flags == 0) return false;
  symbol.bits = next.bits;
  next.flags = 0;
  ringTail = (ringTail + 1) % RING_SYMBOLS;
  return true;
}

// True once for each overrun, when all that came before it has been taken.
static bool takeOverrun() {
  if (!(GPIOR0 & _BV(OVERRUN)) || ring[ringTail].flags != 0) return false;
  GPIOR0 &= ~_BV(OVERRUN);
  return true;
}
