// Not public. Requests, retries and aborts, for the packages that send requests of their own.

export { checkHeaders } from '../config/settings.js'
export { unlessAborted } from '../http/abort.js'
export { basicAuthorization } from '../http/headers.js'
export type { HttpResponse } from '../http/response.js'
export { sleep, withRetries } from '../http/retry.js'
export type { HttpRequest } from '../http/transport.js'
