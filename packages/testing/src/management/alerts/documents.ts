// Checks, notification endpoints and notification rules are stored and validated, but never run.

import { addDuration, formatRfc3339, parseDuration } from '@influx-orm/core/internal/time'
import { ApiError } from '../../api-error.js'
import {
  type ApiRequest,
  type GuardedRoute,
  json,
  jsonBody,
  NO_CONTENT,
  property,
  type Reply,
} from '../../http/route.js'
import { checkId, dated, orgById } from '../../storage/catalog.js'
import type { Instance } from '../../storage/instance.js'
import { allows, authorize } from '../../storage/permissions.js'
import type { Permission, Resource } from '../../storage/state.js'
import { labelingRoutes, labelsOn } from '../labels.js'
import { orgFilter } from '../orgs.js'
import { page } from '../paging.js'
import { type Body, resourceRoutes, type Status, statusOf, UNKNOWN_STATUS } from '../resource.js'
import { secretsOf } from '../secrets.js'
import { wholeSeconds } from '../tasks/state.js'

export interface Document {
  readonly id: string
  readonly orgID: string
  readonly ownerID: string
  readonly taskID: string
  readonly createdAt: bigint
  updatedAt: bigint
  name: string
  description: string
  status: Status
  /** The JSON that belongs to its kind and type. */
  details: Body
}

/** What a kind needs to read a body. */
export interface Draft {
  readonly request: ApiRequest
  readonly body: Body
  /** Moves a credential to the org's secrets, and returns the reference that responses show in its place. */
  readonly secret: (property: string, suffix: string) => string
}

export interface DocumentKind {
  /** The name in paths, lists and permissions. */
  readonly type: 'checks' | 'notificationEndpoints' | 'notificationRules'
  /** Such as `Notification Rule`. */
  readonly title: string
  /** Whether the real server runs it as a task. */
  readonly isTask: boolean
  readonly hasUniqueNames: boolean
  readonly missing: (id: string) => string
  readonly details: (draft: Draft) => Body | Promise<Body>
}

export function documentsOf(instance: Instance, type: DocumentKind['type']): Map<string, Document> {
  return instance.extension(type, () => new Map<string, Document>())
}

export function durationIn(body: Body, name: string): string | undefined {
  const text = property(body, name, 'string')
  if (text === undefined || parseDuration(text)) return text
  throw new ApiError('invalid', `failed to unmarshal json: ${name} is not a duration`)
}

export function scheduleIn(body: Body): { every: string | undefined; offset: string | undefined } {
  const [every, offset] = [durationIn(body, 'every'), durationIn(body, 'offset')]
  const length = (text: string): bigint => addDuration(0n, parseDuration(text)!)
  if (every === undefined || offset === undefined || length(offset) < length(every)) return { every, offset }
  throw new ApiError('invalid', 'Offset should not be equal or greater than the interval')
}

class Documents {
  constructor(private readonly kind: DocumentKind) {}

  resourceOf({ id, orgID }: Document): Resource {
    return { type: this.kind.type, id, orgID }
  }

  existing({ instance, params }: ApiRequest): Document {
    const document = documentsOf(instance, this.kind.type).get(checkId(params.id!))
    if (!document) throw new ApiError('not found', this.kind.missing(params.id!))
    return document
  }

  list(request: ApiRequest): Reply {
    const { type } = this.kind
    const orgID = request.query.get('orgID') || orgFilter(request)?.id
    const all = [...documentsOf(request.instance, type).values()].filter(
      (item) => !orgID || item.orgID === orgID,
    )
    const isVisible = (item: Document): boolean => allows(request.auth, 'read', this.resourceOf(item))
    const { items, links } = page(request, all, isVisible, orgID ? { orgID } : {})
    return json(200, { [type]: items.map((item) => this.#json(request, item)), links })
  }

  read(request: ApiRequest): Reply {
    return json(200, this.#json(request, this.#permitted(request, 'read')))
  }

  async create(request: ApiRequest): Promise<Reply> {
    const { instance, auth } = request
    const orgID = orgById(instance, property(jsonBody(request), 'orgID', 'string') ?? '').id
    authorize(auth, 'write', { type: this.kind.type, orgID })
    const document: Document = {
      ...dated(instance),
      orgID,
      ownerID: auth.userID,
      taskID: instance.newId(),
      name: '',
      description: '',
      status: 'active',
      details: {},
    }
    await this.#fill(request, document)
    documentsOf(instance, this.kind.type).set(document.id, document)
    return json(201, this.#json(request, document))
  }

  async replace(request: ApiRequest): Promise<Reply> {
    const document = this.#permitted(request, 'write')
    await this.#fill(request, document)
    document.updatedAt = request.instance.now()
    return json(200, this.#json(request, document))
  }

  update(request: ApiRequest): Reply {
    const body = jsonBody(request)
    const document = this.#permitted(request, 'write')
    Object.assign(document, {
      name: this.#checkName(request, document, property(body, 'name', 'string') ?? document.name),
      description: property(body, 'description', 'string') ?? document.description,
      status: statusOf(body) ?? document.status,
      updatedAt: request.instance.now(),
    })
    return json(200, this.#json(request, document))
  }

  /** An endpoint's secrets stay behind, as on the real server. */
  remove(request: ApiRequest): Reply {
    documentsOf(request.instance, this.kind.type).delete(this.#permitted(request, 'write').id)
    return NO_CONTENT
  }

  #permitted(request: ApiRequest, action: Permission['action']): Document {
    const document = this.existing(request)
    authorize(request.auth, action, this.resourceOf(document))
    return document
  }

  #checkName({ instance }: ApiRequest, { id, orgID }: Document, name: string): string {
    const { type, title, hasUniqueNames } = this.kind
    if (name === '') throw new ApiError('invalid', `${title} Name can't be empty`)
    const isDuplicate = (other: Document): boolean =>
      other.id !== id && other.orgID === orgID && other.name === name
    if (!hasUniqueNames || ![...documentsOf(instance, type).values()].some(isDuplicate)) return name
    throw new ApiError('conflict', `${title.toLowerCase()} is not unique for key ${orgID}${name}`)
  }

  /** Applies all properties of a body, or none if it is invalid. */
  async #fill(request: ApiRequest, document: Document): Promise<void> {
    const body = jsonBody(request)
    const status = statusOf(body)
    if (!status) throw new ApiError('invalid', UNKNOWN_STATUS)
    const secrets = new Map<string, string>()
    const secret = (name: string, suffix: string): string => {
      const value = property(body, name, 'string') ?? ''
      if (value === '' || value.startsWith('secret: ')) return value
      secrets.set(`${document.id}-${suffix}`, value)
      return `secret: ${document.id}-${suffix}`
    }
    const details = await this.kind.details({ request, body, secret })
    const name = this.#checkName(request, document, property(body, 'name', 'string') ?? '')
    Object.assign(document, {
      name,
      status,
      details,
      description: property(body, 'description', 'string') ?? '',
    })
    for (const [key, value] of secrets) secretsOf(request.instance, document.orgID).set(key, value)
  }

  #json(request: ApiRequest, document: Document): object {
    const { id, orgID, name, status, ownerID, taskID, createdAt } = document
    const { type, isTask } = this.kind
    const self = `/api/v2/${type}/${id}`
    const parts = ['labels', 'members', 'owners', ...(isTask ? ['query'] : [])]
    const latest = formatRfc3339(wholeSeconds(createdAt))
    return {
      id,
      orgID,
      name,
      status,
      description: document.description || undefined,
      ...(isTask && { ownerID, taskID, latestCompleted: latest, latestScheduled: latest }),
      ...document.details,
      createdAt: formatRfc3339(createdAt),
      updatedAt: formatRfc3339(document.updatedAt),
      labels: labelsOn(request, id),
      links: { self, ...Object.fromEntries(parts.map((part) => [part, `${self}/${part}`])) },
    }
  }
}

export function documentRoutes(kind: DocumentKind): GuardedRoute[] {
  const documents = new Documents(kind)
  return [
    ...resourceRoutes(kind.type, {
      list: (request) => documents.list(request),
      create: (request) => documents.create(request),
      read: (request) => documents.read(request),
      update: (request) => documents.update(request),
      remove: (request) => documents.remove(request),
    }),
    { method: 'PUT', path: `/api/v2/${kind.type}/:id`, handle: (request) => documents.replace(request) },
    ...labelingRoutes(kind.type, (request) => documents.resourceOf(documents.existing(request))),
  ]
}
