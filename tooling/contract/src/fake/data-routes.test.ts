import { FakeInflux } from '@influx-orm/testing'
import { afterAll, expect, test } from 'vitest'
import { recording } from '../support/files.js'

/** POST requests, sent in turn to an empty bucket of InfluxDB 2.9.1, and its answers. */
interface Session {
  name: string
  steps: {
    path: string
    form?: Record<string, string>
    body?: string
    accept?: string
    status: number
    answer: string
  }[]
}

const fake = await FakeInflux.start({ org: 'acme', bucket: 'plant' })
afterAll(() => fake.close())

test.each(recording<Session>('v2/data-routes.json'))(
  'the fake gives the recorded text for $name',
  async ({ steps }) => {
    fake.reset()
    for (const { path, form, body, accept = '*/*', status, answer } of steps) {
      const response = await fetch(fake.url + path, {
        method: 'POST',
        headers: { authorization: `Token ${fake.token}`, accept },
        body: form ? new URLSearchParams(form) : body,
      })
      const text = await response.text()
      const comparable = (sent: string) => (status < 400 ? sent : JSON.parse(sent))
      expect.soft([response.status, comparable(text)], form?.q ?? body).toEqual([status, comparable(answer)])
    }
  },
)
