/** A session knows a channel by its name, so blank names are filled in and repeated ones are numbered. */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set<string>()
  return names.map((given, index) => {
    const name = given.trim() || `ch${index + 1}`
    let unique = name
    for (let number = 2; taken.has(unique); number++) unique = `${name} (${number})`
    taken.add(unique)
    return unique
  })
}

const SPELLINGS: Readonly<Record<string, string>> = { μ: 'u', Ω: 'Ohm', '°': 'deg' }

/** For headers that hold only ASCII. */
export const toAscii = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/gu, (character) => SPELLINGS[character] ?? '_')
