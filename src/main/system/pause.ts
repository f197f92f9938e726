/** Blocks the thread. Only for rare and short waits in code that cannot be asynchronous. */
export const pauseSync = (milliseconds: number): void =>
  void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds)
