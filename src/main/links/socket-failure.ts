import { messageOf } from '@shared/util/errors'

const UNKNOWN_HOST = 'no host has that name. Check its spelling, or give its IP address.'
const NO_ROUTE = 'it cannot be reached. Check that it is on, and on this computer’s network.'

const CAUSES: Readonly<Record<string, string | undefined>> = {
  ECONNREFUSED: 'the connection was refused. Check the port’s number, and that the server is running.',
  ECONNRESET: 'the other end reset it.',
  EPIPE: 'the other end closed it.',
  ETIMEDOUT: 'the other end does not answer.',
  ENOTFOUND: UNKNOWN_HOST,
  EAI_AGAIN: 'its name could not be looked up. Check the spelling and the network, or give its IP address.',
  EHOSTUNREACH: NO_ROUTE,
  EHOSTDOWN: NO_ROUTE,
  ENETUNREACH: NO_ROUTE,
  EADDRINUSE: 'the port is in use. Close the program that has it, such as Teleplot, or choose another port.',
  EADDRNOTAVAIL: 'this computer has no such address. To listen, name one of its own, and not the board’s.',
  EAFNOSUPPORT: 'this computer has IPv6 turned off.',
  EACCES: 'the system forbids it. A port below 1024 may need an administrator.',
  EMSGSIZE: 'that is too long for one datagram.',
}

/** The cause of a socket's error and what to do about it, to follow a colon. */
export const socketFailure = (error: unknown): string =>
  CAUSES[String((error as NodeJS.ErrnoException).code)] ?? messageOf(error).replace(/\.?$/, '.')
