/** A Vitalbench command as this user would type it: a clone has no `vitalbench` on its PATH. */
export const typedCommand = (args: string): string =>
  `${process.env.npm_lifecycle_event === 'start' ? 'npm start --' : 'vitalbench'} ${args}`
