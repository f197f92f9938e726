import { safeFileName } from '@shared/util/file-name'

const REVOKE_AFTER_MS = 60_000

export function download(url: string, name: string): void {
  Object.assign(document.createElement('a'), { href: url, download: name }).click()
}

/** Saves something small that the window holds. The desktop asks where, in a native dialog. */
export function saveAs(name: string, content: string | Uint8Array | Blob): void {
  const url = URL.createObjectURL(new Blob([content instanceof Uint8Array ? content.slice() : content]))
  download(url, safeFileName(name))
  setTimeout(() => URL.revokeObjectURL(url), REVOKE_AFTER_MS)
}
