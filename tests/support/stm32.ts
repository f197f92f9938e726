/** Counts as the firmware prints them: into a five-byte buffer that is never cleared. */
export function stm32Bytes(counts: readonly number[], width: 4 | 5 = 5): Buffer {
  const buffer = Buffer.alloc(5)
  return Buffer.concat(counts.map((count) => (buffer.write(`${count}\0`), Buffer.from(buffer.subarray(0, width)))))
}
