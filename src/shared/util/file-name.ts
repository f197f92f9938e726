// 60 characters of up to four bytes leave room for an extension within the usual 255 bytes.
const MAX_CHARACTERS = 60

/** Turns any text into one file name that is valid on Linux, macOS and Windows. */
export function safeFileName(text: string): string {
  const cleaned = text.replace(/[\p{Cc}<>:"/\\|?*]/gu, '_').replace(/^[.\s]+/, '')
  const [, stem, extension = ''] = /^(.*?)(\.\w{1,8})?$/su.exec(cleaned) ?? ['', cleaned]
  const name = ([...stem].slice(0, MAX_CHARACTERS).join('') + extension).replace(/[.\s]+$/, '')
  if (name === '') return 'untitled'
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name) ? `_${name}` : name
}
