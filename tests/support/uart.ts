/** What a UART makes of bytes that were sent at `ratio` times its own baud rate. */
export function atWrongBaud(bytes: Uint8Array, ratio: number): Uint8Array {
  const line = [...bytes].flatMap((byte) => [0, ...Array.from({ length: 8 }, (_, bit) => (byte >> bit) & 1), 1])
  const level = (time: number) => line[Math.floor(time)] ?? 1
  const received: number[] = []
  for (let time = 0; time < line.length;) {
    while (time < line.length && level(time) === 1) time = Math.floor(time) + 1
    if (time >= line.length) break
    received.push([0, 1, 2, 3, 4, 5, 6, 7].reduce((byte, bit) => byte | (level(time + (bit + 1.5) * ratio) << bit), 0))
    time += 9.5 * ratio
  }
  return Uint8Array.from(received)
}

/** What a port that is set to `baudRate` receives from a board that sends at `boardRate`. */
export const receivedAt = (bytes: Uint8Array, boardRate: number, baudRate: number) =>
  boardRate === baudRate ? bytes : atWrongBaud(bytes, boardRate / baudRate)
