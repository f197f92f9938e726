/** A failure that the user can act on. Its message names the cause and is shown as it is. */
export class UserError extends Error {}

export class Cancelled extends UserError {
  constructor() {
    super('Cancelled.')
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** The system's code for an error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined
}

/** For `catch`, where being cancelled is no failure. */
export function unlessCancelled(error: unknown): void {
  if (!(error instanceof Cancelled)) throw error
}
