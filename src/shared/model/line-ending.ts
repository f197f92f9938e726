export const LINE_ENDINGS = { LF: '\n', CR: '\r', CRLF: '\r\n', 'No ending': '' } as const
export type LineEnding = keyof typeof LINE_ENDINGS
export const LINE_ENDING_NAMES = Object.keys(LINE_ENDINGS) as LineEnding[]
