/** After a silence this long, even a backlog has lost its start, since a buffer has overflowed. */
export const STALL_SECONDS = 5
/** Frames that arrive together were sent over at most this long. */
export const LUMP_SECONDS = 0.1
const BACKLOG_FRAMES = 64

/** Whether so many frames or lines at once were held up by the link or this computer, while the board went on. */
export const isBacklog = (count: number, secondsEach: number): boolean =>
  count > Math.min(BACKLOG_FRAMES, 2 + LUMP_SECONDS / secondsEach)
