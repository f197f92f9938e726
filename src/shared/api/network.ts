import { z } from 'zod'

export const LOOPBACK = '127.0.0.1'
export const TELEPLOT_PORT = 47269
export const TCP_TIMEOUT = 10
export const TCP_FORM = 'Write it as HOST:PORT, such as localhost:19021 or [::1]:19021, with a port from 1 to 65535.'
export const UDP_FORM = `Write it as PORT or ADDRESS:PORT, such as ${TELEPLOT_PORT} or 0.0.0.0:${TELEPLOT_PORT}, with a port from 1 to 65535.`

export interface Endpoint {
  readonly host: string
  readonly port: number
}

const ENDPOINT = /^(?:(?:\[([\da-f.]*:[\da-f:.]+(?:%[\w.-]+)?)\]|([\p{L}\d_.-]{1,253})):)?(\d{1,5})$/iu

/** Null for anything but `HOST:PORT` or `[IPV6]:PORT`. With `defaultHost`, a port alone will do. */
export function parseEndpoint(text: string, defaultHost = ''): Endpoint | null {
  const [, bracketed, name, digits] = ENDPOINT.exec(text.trim()) ?? []
  const [host, port] = [bracketed || name || defaultHost, Number(digits)]
  return host !== '' && port >= 1 && port <= 65535 ? { host, port } : null
}

export const endpointText = ({ host, port }: Endpoint): string => `${host.includes(':') ? `[${host}]` : host}:${port}`

const endpoint = (form: string, defaultHost?: string) =>
  z.coerce.string().transform((text, context) => {
    const found = parseEndpoint(text, defaultHost)
    if (!found) context.addIssue(form)
    return found ? endpointText(found) : z.NEVER
  })

/** For a target that has been through its schema. */
export const endpointOf = ({ target }: { readonly target: string }): Endpoint =>
  parseEndpoint(target) ?? { host: LOOPBACK, port: 0 }

export const tcpOptions = z.object({
  target: endpoint(TCP_FORM),
  /** Seconds to connect. */
  timeout: z.number().positive().max(600).default(TCP_TIMEOUT),
  /** Null goes by the server's first bytes. */
  telnet: z.boolean().nullable().default(null),
  /** Seconds without a byte after which the link counts as lost. */
  silence: z.number().positive().max(86_400).nullable().default(null),
})
export type TcpOptions = z.infer<typeof tcpOptions>

export const udpOptions = z.object({
  target: endpoint(UDP_FORM, LOOPBACK),
  /** The only address whose datagrams are taken. */
  from: z.union([z.literal(''), z.ipv4(), z.ipv6()], 'give an IP address').default(''),
  /** For text: a datagram's end is a line's end. Decoders read it from the recorded options. */
  wholeLines: z.boolean().default(true),
})
export type UdpOptions = z.infer<typeof udpOptions>
