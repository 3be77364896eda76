import type { Random } from './random.js'

/** A bucket on the fake or on a real server. */
export interface Target {
  readonly url: string
  readonly token: string
  readonly org: string
  readonly bucket: string
}

export interface QueryResponse {
  readonly status: number
  readonly body: string
}

/** What the comparison needs to know of a query language. */
export interface Language {
  /** Line protocol, in nanoseconds, that the queries are about. */
  dataset(random: Random): string
  query(random: Random): string
  send(target: Target, query: string): Promise<QueryResponse>
  /** How the fake's response differs from the real server's in guaranteed behaviour, or `undefined` if it does not. */
  difference(real: QueryResponse, fake: QueryResponse, query: string): string | undefined
}

/** The real server's responses to queries on which the fake once differed. */
export interface RecordedDifferences {
  readonly dataset: string
  /** `refused` is added by hand where the fix was to reject the query. It is a part of the 501's message. */
  readonly cases: ({ readonly query: string; readonly refused?: string } & QueryResponse)[]
}

export async function load({ url, token, org, bucket }: Target, dataset: string): Promise<void> {
  const response = await fetch(`${url}/api/v2/write?${new URLSearchParams({ org, bucket }).toString()}`, {
    method: 'POST',
    headers: { authorization: `Token ${token}` },
    body: dataset,
  })
  if (!response.ok) throw new Error(`${url} rejected the dataset: ${await response.text()}`)
}
