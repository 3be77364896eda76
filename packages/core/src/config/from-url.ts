import { nonEmptyText } from '../util/checks.js'
import { toOptions } from './entries.js'
import type { ClientOptions } from './options.js'
import { withOverrides } from './overrides.js'

const LABEL = 'the connection string'

/** The options of a connection string, such as `http://host:8086?org=acme&readTimeout=5s`. */
export function optionsFromUrl(
  connectionString: string | URL,
  overrides: Partial<ClientOptions> = {},
): ClientOptions {
  const value =
    connectionString instanceof URL ? connectionString.href : nonEmptyText(connectionString, LABEL)
  return withOverrides(toOptions([{ key: 'url', value, label: LABEL }]), overrides, `${LABEL} is empty.`)
}
