import type { InfluxClient, Row } from '@influx-orm/core'
import { Repository, type DialectName } from '@influx-orm/mapping'
import { Cpu, HOUR, Meter, METRICS, START } from './data.js'

export type Read = () => Promise<readonly object[]>

/** One question, asked through a repository and by hand. */
export interface QueryCase {
  readonly title: string
  readonly repository: Read
  /** By language. The fastest that a server has is the one that counts. */
  readonly handWritten: { readonly InfluxQL?: Read; readonly Flux?: Read }
}

const at = (hours: number): Date => new Date(START + Math.round(hours * HOUR))
const between = (start: number, stop: number): string =>
  `time >= '${at(start).toJSON()}' AND time < '${at(stop).toJSON()}'`
const hosts = (count: number): string[] => Array.from({ length: count }, (_, n) => `host_${n * 11}`)
const anyOf = (conditions: string[], or: string): string => `(${conditions.join(` ${or} `)})`
const MONTHS = ['2024-01', '2024-02', '2024-03', '2024-04'].map((month) => `${month}-01T00:00:00Z`)

/** The queries of the Time Series Benchmark Suite's devops case, and three that are common with meters. */
export function queryCases(client: InfluxClient, dialect: DialectName): QueryCase[] {
  const [cpu, meters] = [new Repository(client, Cpu, { dialect }), new Repository(client, Meter, { dialect })]
  const influxql = (text: string) => async (): Promise<Row[]> =>
    (await client.influxql(text).toArray()).map(({ _measurement, ...row }) => row)
  const fluxRows = (range: string, condition: string, steps: string): Promise<Row[]> =>
    client
      .flux(
        `from(bucket: "${client.bucket!}") |> range(${range}) |> filter(fn: (r) => ${condition}) |> ${steps}`,
      )
      .toArray()

  /** Joins Flux's rows of one field each, which costs less in the client than a pivot does on the server. */
  const joined = (rows: Row[], time: string, tags: readonly string[]): Row[] => {
    const byKey = new Map<string, Row>()
    for (const row of rows) {
      const key = `${Number(row[time])} ${tags.map((name) => row[name]).join()}`
      if (!byKey.has(key))
        byKey.set(key, { time: row[time], ...Object.fromEntries(tags.map((name) => [name, row[name]])) })
      byKey.get(key)![row._field as string] = row._value
    }
    return [...byKey.values()]
  }

  function windowed(
    title: string,
    fn: 'max' | 'mean',
    metrics: number,
    hostCount: number | 'each',
    hours: number,
    every: string,
  ): QueryCase {
    const fields = METRICS.slice(0, metrics)
    const chosen = hostCount === 'each' ? undefined : hosts(hostCount)
    const groupBy = chosen ? [] : (['hostname'] as const)
    const select = Object.fromEntries(
      fields.map((name) => [name, fn === 'max' ? { max: name } : { mean: name }]),
    )
    const ofHosts = chosen
      ? `${anyOf(
          chosen.map((host) => `hostname = '${host}'`),
          'OR',
        )} AND `
      : ''
    const conditions = [
      'r._measurement == "cpu"',
      anyOf(
        fields.map((name) => `r._field == "${name}"`),
        'or',
      ),
      ...(chosen
        ? [
            anyOf(
              chosen.map((host) => `r.hostname == "${host}"`),
              'or',
            ),
          ]
        : []),
    ]
    const acrossHosts = chosen && chosen.length > 1 ? ' |> group(columns: ["_start", "_field"]) |> max()' : ''
    return {
      title,
      repository: () =>
        cpu.aggregate({
          range: { start: at(0), stop: at(hours) },
          where: chosen ? { hostname: { in: chosen } } : {},
          every,
          groupBy,
          select,
        }),
      handWritten: {
        InfluxQL: influxql(
          `SELECT ${fields.map((name) => `${fn}(${name}) AS ${name}`).join(', ')} FROM cpu WHERE ${ofHosts}${between(0, hours)} GROUP BY ${[`time(${every})`, ...groupBy].join(', ')}`,
        ),
        Flux: async () =>
          joined(
            await fluxRows(
              `start: ${at(0).toJSON()}, stop: ${at(hours).toJSON()}`,
              conditions.join(' and '),
              `window(every: ${every}) |> ${fn}()${acrossHosts}`,
            ),
            '_start',
            groupBy,
          ),
      },
    }
  }

  const highCpu = (title: string, host?: string): QueryCase => ({
    title,
    repository: () =>
      cpu.find({
        range: { start: at(0), stop: at(12) },
        where: { usage_user: { gt: 90 }, ...(host && { hostname: host }) },
      }),
    handWritten: {
      InfluxQL: influxql(
        `SELECT * FROM cpu WHERE usage_user > 90 AND ${host ? `hostname = '${host}' AND ` : ''}${between(0, 12)}`,
      ),
    },
  })

  const allTime = `start: ${MONTHS[0]!}, stop: ${MONTHS.at(-1)!}`
  const ofMeters = (name: string): string => `r._measurement == "meter" and r._field == "${name}"`
  return [
    windowed('Single group-by: 1 metric of 1 host', 'max', 1, 1, 1, '1m'),
    windowed('Single group-by: 5 metrics of 8 hosts', 'max', 5, 8, 1, '1m'),
    windowed('Double group-by: 1 metric', 'mean', 1, 'each', 12, '1h'),
    windowed('Double group-by: all metrics', 'mean', 10, 'each', 12, '1h'),
    windowed('Max of all, for 8 hosts', 'max', 10, 8, 8, '1h'),
    highCpu('High CPU of 1 host', 'host_2'),
    highCpu('High CPU of all hosts'),
    {
      title: 'Last point',
      repository: () => cpu.latest(),
      handWritten: { InfluxQL: influxql('SELECT * FROM cpu GROUP BY * ORDER BY time DESC LIMIT 1') },
    },
    {
      title: 'Group-by with order and limit',
      repository: () =>
        cpu.aggregate({
          range: { stop: at(10) },
          every: '1m',
          select: { most: { max: 'usage_user' } },
          orderBy: { time: 'desc' },
          limit: 5,
        }),
      // With a start, which is right only because its author knows that no minute is empty.
      handWritten: {
        InfluxQL: influxql(
          `SELECT max(usage_user) AS most FROM cpu WHERE ${between(10 - 5 / 60, 10)} GROUP BY time(1m) ORDER BY time DESC`,
        ),
      },
    },
    {
      title: 'Count of 2,000,000',
      repository: async () => [{ n: await meters.count() }],
      // The points that have one field, and those that have only the other. A missing field is not equal to itself.
      handWritten: {
        InfluxQL: async () => {
          const counts = await influxql(
            'SELECT count(watts) FROM meter; SELECT count(kwh) FROM meter WHERE (watts = watts) = false',
          )()
          return [{ n: counts.reduce((total, { count }) => total + (count as number), 0) }]
        },
      },
    },
    {
      title: 'The same, beside a count of one field',
      repository: async () => [{ n: await meters.count() }],
      // These are right only because their author knows that every point has this field.
      handWritten: {
        InfluxQL: async () => [{ n: (await influxql('SELECT count(watts) FROM meter')())[0]!.count }],
        Flux: async () => [
          { n: (await fluxRows(allTime, ofMeters('watts'), 'count() |> group() |> sum()'))[0]!._value },
        ],
      },
    },
    ...[{ start: MONTHS[0]!, stop: MONTHS.at(-1)! }, undefined].map((range): QueryCase => ({
      title: range ? 'Monthly mean for each site' : 'The same, with no range for the repository',
      repository: () =>
        meters.aggregate({ range, every: '1mo', groupBy: ['site'], select: { watts: { mean: 'watts' } } }),
      handWritten: {
        InfluxQL: influxql(
          MONTHS.slice(1)
            .map(
              (stop, index) =>
                `SELECT mean(watts) AS watts FROM meter WHERE time >= '${MONTHS[index]!}' AND time < '${stop}' GROUP BY site`,
            )
            .join('; '),
        ),
        // A mean of means, which is right only because each meter has as many points.
        Flux: async () =>
          joined(
            await fluxRows(
              allTime,
              ofMeters('watts'),
              'window(every: 1mo) |> mean() |> group(columns: ["_start", "_field", "site"]) |> mean()',
            ),
            '_start',
            ['site'],
          ),
      },
    })),
    {
      title: 'Daily increase for each site',
      repository: () =>
        meters.aggregate({ every: '1d', groupBy: ['site'], select: { kwh: { increase: 'kwh' } } }),
      // No function of InfluxQL counts the value after a reset.
      handWritten: {
        Flux: async () => {
          const steps =
            'difference(nonNegative: true, initialZero: true) |> window(every: 1d) |> sum() |> group(columns: ["_start", "_field", "site"]) |> sum()'
          return joined(await fluxRows(allTime, ofMeters('kwh'), steps), '_start', ['site'])
        },
      },
    },
  ]
}
