import { readFile } from 'node:fs/promises'
import { parse } from 'yaml'

/** The parts of OpenAPI 3.0 that the generator and the overlay look at. */
export interface Contract {
  servers?: Server[]
  paths: Record<string, Partial<Record<Method, Operation>> & { servers?: Server[] }>
  components: { schemas: Record<string, Schema> }
}

export interface Operation {
  operationId: string
  servers?: Server[]
  requestBody?: { content: Content }
  responses: Record<string, { content?: Content }>
}

export interface Schema {
  required?: string[]
  properties?: Record<string, Schema>
  allOf?: Schema[]
  nullable?: boolean
}

interface Server {
  url: string
}

/** By media type. */
export type Content = Record<string, unknown>

const METHODS = ['get', 'head', 'post', 'put', 'patch', 'delete'] as const
type Method = (typeof METHODS)[number]

function isUrl(source: string): boolean {
  return /^https?:\/\//.test(source)
}

async function download(url: string): Promise<string> {
  const response = await fetch(url, { signal: AbortSignal.timeout(60_000) })
  if (!response.ok) throw new Error(`${url} gave status ${response.status}.`)
  return response.text()
}

/** Reads a contract in JSON or YAML, from a path or a URL. */
export async function readContract(source: string): Promise<Contract> {
  const text = await (isUrl(source) ? download(source) : readFile(source, 'utf8'))
  const contract = (
    text.trimStart().startsWith('{') ? JSON.parse(text) : parse(text)
  ) as Partial<Contract> | null
  if (!contract?.paths) throw new Error(`${source} is not an OpenAPI contract: it has no paths.`)
  return contract as Contract
}

/** Every operation, with its method and its path from the server's root. */
export function operationsOf(contract: Contract): { method: string; path: string; operation: Operation }[] {
  return Object.entries(contract.paths).flatMap(([path, item]) =>
    METHODS.flatMap((method) => {
      const operation = item[method]
      if (!operation) return []
      const base = (operation.servers ?? item.servers ?? contract.servers)?.[0]?.url ?? ''
      const full = base.replace(/\/$/, '') + path
      return { method: method.toUpperCase(), path: full.replace(/(?<=.)\/$/, ''), operation }
    }),
  )
}
