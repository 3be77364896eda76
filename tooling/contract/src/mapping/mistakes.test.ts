import { Repository } from '@influx-orm/mapping'
import { FakeInflux } from '@influx-orm/testing'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { targets } from '../support/targets.js'
import { Climate } from './test-support/models.js'

const ENTITY = { site: 'oslo', temp: 1 }

function warnings() {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  return warn.mock.calls
}

describe.each((await targets()).filter(({ generation }) => generation === 2))(
  'mistakes on $name',
  (target) => {
    const repository = async (options: object) => new Repository(await target.connect(options), Climate)

    test('a wrong org is not_found for reading as for writing', async () => {
      const climate = await repository({ org: 'nope' })
      await expect(climate.find()).rejects.toMatchObject({ code: 'not_found' })
      await expect(climate.save(ENTITY)).rejects.toMatchObject({ code: 'not_found' })
    })

    test('a missing org is named', async () => {
      await expect((await repository({ org: undefined })).save(ENTITY)).rejects.toThrow(
        'Give the client an org',
      )
    })

    // The fake responds to a route that it does not know with 501.
    test.skipIf(target.isFake)('a url that ends in /api/v2 is named', async () => {
      await expect((await repository({ url: `${target.url}/api/v2` })).save(ENTITY)).rejects.toThrow(
        'Leave /api/v2 out',
      )
    })

    test('a writer that nobody listens to warns of its first drop, once', async () => {
      const calls = warnings()
      const writer = (await repository({ token: 'wrong-token' })).writer({ batchSize: 1 })
      writer.push([ENTITY, ENTITY])
      await expect(writer.close()).rejects.toMatchObject({ failed: 2 })
      expect(calls).toEqual([[expect.stringMatching(/dropped 1 point.*Check the token/)]])
    })
  },
)

test('a writer that nobody listens to warns of an outage, once', async () => {
  await using fake = await FakeInflux.start()
  const calls = warnings()
  fake.failNext({ route: 'write', status: 503, times: 5 })
  const writer = new Repository(fake.client(), Climate).writer({ retry: { interval: 1 } })
  writer.push(ENTITY)
  await writer.close()
  expect(calls).toEqual([[expect.stringContaining('cannot deliver, and keeps trying')]])
})
