import { randomBytes, timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'

// Any port, since an SSH tunnel may arrive from another one.
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/

export const requestUrl = (request: IncomingMessage): URL =>
  URL.parse(request.url ?? '', 'http://localhost') ?? new URL('http://localhost/invalid')

/** Keeps other users of this computer, and pages from other sites, out of the workbench. */
export class Guard {
  readonly token = randomBytes(24).toString('base64url')

  /** Why the request is refused, or null. */
  refusal(request: IncomingMessage, needsToken: boolean): string | null {
    const { host = '', origin } = request.headers
    if (!LOOPBACK_HOST.test(host)) return 'Wrong Host: the workbench answers on loopback names only.'
    if (origin !== undefined && origin !== `http://${host}`)
      return 'Wrong Origin: only the workbench’s own page may call it.'
    if (needsToken && !this.isToken(requestUrl(request).searchParams.get('token') ?? '')) {
      return 'Wrong token: open the URL that "vitalbench serve" printed.'
    }
    return null
  }

  private isToken(offered: string): boolean {
    const [one, other] = [Buffer.from(offered), Buffer.from(this.token)]
    return one.length === other.length && timingSafeEqual(one, other)
  }
}
