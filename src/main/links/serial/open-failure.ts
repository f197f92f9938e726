import { messageOf, UserError } from '@shared/util/errors'
import { joinGroupCommand } from './port-access'

/** serialport gives only the system's text, so that is what tells the causes apart. */
export function openFailure(path: string, error: unknown, platform = process.platform): UserError {
  const text = messageOf(error)
  if (/no such (file|device)|file not found|not a directory/i.test(text)) {
    return new UserError(
      `There is no port ${path}. Plug the board in and check the cable, or pick a port from the list.`,
    )
  }
  if (/cannot lock|busy|temporarily unavailable/i.test(text) || (platform === 'win32' && /access denied/i.test(text))) {
    return new UserError(
      `${path} is busy. Close the program that has it open, such as a serial monitor or another Vitalbench, and try again.`,
    )
  }
  if (/permission denied|not permitted/i.test(text)) {
    const advice =
      platform === 'linux' ? `Run "${joinGroupCommand(path)}", then log in again.` : 'Ask for access to the device.'
    return new UserError(`You have no permission to open ${path}. ${advice}`)
  }
  if (/invalid (parity|stop bits)/i.test(text))
    return new UserError(`Cannot open ${path}: mark and space parity and 1.5 stop bits work only on Windows.`)
  if (/inappropriate ioctl|is a directory/i.test(text))
    return new UserError(`${path} is not a serial port. Pick a port from the list.`)
  return new UserError(`Cannot open ${path}: ${text.replace(/^(Error:? )+/, '')}. Check the baud rate and framing.`)
}
