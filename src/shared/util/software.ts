declare const VERSION: string

/** This release, as a report names it. */
export const SOFTWARE = `Vitalbench ${VERSION}`
