// The values that the command line and its Electron process exchange.

/** Its value is the Node that started Electron. That process reads Electron's output, and tells the user of failures. */
export const NODE_FLAG = 'started-by'
export const WINDOW_OPEN = 'Vitalbench: the window is open.'
export const CANNOT_START = 'Vitalbench cannot start:'
