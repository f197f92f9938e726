// What the command line and the Electron process that it starts say to each other.

/** Its value is the Node that started Electron. That process reads Electron's output, and tells the user of failures. */
export const NODE_FLAG = 'started-by'
export const WINDOW_OPEN = 'Vitalbench: the window is open.'
export const CANNOT_START = 'Vitalbench cannot start:'
