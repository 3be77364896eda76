import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome']
const folders = (process.env.PATH ?? '').split(delimiter)

export const chromiumPath =
  process.env.CHROMIUM_PATH ||
  folders.flatMap((folder) => NAMES.map((name) => join(folder, name))).find((path) => existsSync(path))

export const NO_BROWSER = 'Chromium is not on PATH, and CHROMIUM_PATH is not set.'

export function launchBrowser() {
  if (!chromiumPath) throw new Error(NO_BROWSER)
  // Playwright itself turns off background networking, updates and sync.
  return chromium.launch({ executablePath: chromiumPath, args: ['--disable-gpu', '--disable-quic'] })
}
