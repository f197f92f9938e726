/** The members of `Device` that every device has whose settings extend those of text lines. */
export const TEXT_LINE_DEVICE = {
  // The first release kept clocks and counters as channels, and units as part of the names.
  settingsOfOldRecordings: { findClocks: false, wholeLabels: true },
  // A stated rate is that of the sketch's loop, so a label that comes less often is slower.
  rateSetting: 'rate',
}
