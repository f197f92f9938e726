export const BAUD_RATES = [9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600, 1000000, 2000000]

// A start bit, eight data bits and a stop bit.
const BITS_PER_BYTE = 10

/** How many samples of this size a line carries each second. */
export const linkCapacity = (baudRate: number, sampleBytes: number): number =>
  Math.floor(baudRate / BITS_PER_BYTE / sampleBytes)
