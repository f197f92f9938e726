import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'

const MAX_GUIDE_WORDS = 900

const pagesIn = (folder: string, recursive: boolean) =>
  readdirSync(folder, { recursive, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name))

const read = (page: string) => readFileSync(page, 'utf8')
const withoutCodeBlocks = (page: string) => read(page).replace(/^ *```[^]*?^ *```/gm, '')

/** The anchors that GitHub gives the headings. */
const anchorsOf = (page: string) =>
  [...withoutCodeBlocks(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  )

const relativeLinksOf = (page: string) =>
  [...withoutCodeBlocks(page).matchAll(/\]\(([^)\s]+)|<img[^>]* src="([^"]+)"/g)]
    .map(([, link, image]) => link ?? image)
    .filter((link) => !/^[a-z]+:/.test(link))

function isBroken(page: string, link: string) {
  const [path, anchor] = link.split('#')
  const target = path ? join(dirname(page), path) : page
  return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor))
}

describe('the manual', () => {
  it.each(pagesIn('docs', false))(`keeps %s within ${MAX_GUIDE_WORDS} words, as wc -w counts them`, (page) => {
    expect(read(page).match(/\S+/g).length).toBeLessThanOrEqual(MAX_GUIDE_WORDS)
  })

  it.each(['README.md', ...pagesIn('docs', true), ...pagesIn('resources', true)])(
    'has no broken link, anchor or image in %s',
    (page) => {
      expect(relativeLinksOf(page).filter((link) => isBroken(page, link))).toEqual([])
    },
  )
})
