import { EventEmitter } from 'node:events'
import { expect, test } from 'vitest'
import { main } from './command.js'

function run(...args: string[]) {
  const lines: string[] = []
  const signals = new EventEmitter()
  const print = (line: string) => lines.push(line)
  const exit = main(args, { log: print, error: print }, signals)
  const url = async () => {
    await expect.poll(() => lines).toHaveLength(1)
    return /http:\/\/127\.0\.0\.1:\d+/.exec(lines[0]!)![0]
  }
  return { lines, signals, exit, url }
}

const write = (url: string) =>
  fetch(`${url}/api/v2/write?org=acme&bucket=plant`, {
    method: 'POST',
    headers: { authorization: 'Token s3cret' },
    body: 'm v=1',
  })

test('influx-fake waits for setup, and stops on a signal', async () => {
  const command = run('--port', '0')
  const url = await command.url()
  expect((await write(url)).status).toBe(401)
  const body = JSON.stringify({ username: 'me', org: 'acme', bucket: 'plant', token: 's3cret' })
  expect((await fetch(`${url}/api/v2/setup`, { method: 'POST', body })).status).toBe(201)
  expect((await write(url)).status).toBe(204)
  command.signals.emit('SIGTERM')
  expect(await command.exit).toBe(0)
  await expect(write(url)).rejects.toThrow()
})

test('influx-fake starts set up when given an account, and does not print the token', async () => {
  const command = run('--port=0', '--org=acme', '--bucket=plant', '--token=s3cret')
  const url = await command.url()
  expect((await write(url)).status).toBe(204)
  expect(command.lines.join()).not.toContain('s3cret')

  const second = run('--port', new URL(url).port)
  expect([await second.exit, second.lines]).toEqual([1, [expect.stringContaining('in use')]])
  command.signals.emit('SIGINT')
  expect(await command.exit).toBe(0)
})

test.each([
  [['--help'], 0, 'Usage: influx-fake'],
  [['--org', 'acme'], 2, 'Add --bucket and --token'],
  [['--port', 'many'], 2, '--port must be a number'],
  [['--host', 'x'], 2, "Unknown option '--host'"],
  [['s3cret'], 2, 'It takes only options'],
  [['--now', 'noon'], 2, 'RFC 3339'],
])('influx-fake %j exits with %i', async (args, code, message) => {
  const { exit, lines } = run(...args)
  expect([await exit, lines]).toEqual([code, [expect.stringContaining(message)]])
})
