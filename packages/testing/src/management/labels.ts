import { ApiError } from '../api-error.js'
import {
  type ApiRequest,
  type GuardedRoute,
  json,
  jsonBody,
  NO_CONTENT,
  property,
  type Reply,
} from '../http/route.js'
import { checkId } from '../storage/catalog.js'
import type { Instance } from '../storage/instance.js'
import { allows, authorize } from '../storage/permissions.js'
import type { Permission, Resource } from '../storage/state.js'
import { type Locate, resourceRoutes, stringEntries } from './resource.js'

interface Label {
  readonly id: string
  readonly orgID: string
  name: string
  readonly properties: Map<string, string>
  /** The ids of the resources that it is attached to. */
  readonly resourceIDs: Set<string>
}

function labelsOf(instance: Instance): Map<string, Label> {
  return instance.extension('labels', () => new Map<string, Label>())
}

function labelJson({ id, orgID, name, properties }: Label): object {
  return { id, orgID, name, properties: properties.size > 0 ? Object.fromEntries(properties) : undefined }
}

function labelReply(status: number, label: Label): Reply {
  return json(status, { links: { self: `/api/v2/labels/${label.id}` }, label: labelJson(label) })
}

function resourceOf({ id, orgID }: Label): Resource {
  return { type: 'labels', id, orgID }
}

function visible({ instance, auth }: ApiRequest, isWanted: (label: Label) => boolean): object[] {
  const labels = [...labelsOf(instance).values()].filter(isWanted)
  return labels.filter((label) => allows(auth, 'read', resourceOf(label))).map(labelJson)
}

/** The JSON of the labels on a resource, as far as the token may see them. */
export function labelsOn(request: ApiRequest, resourceID: string): object[] {
  return visible(request, ({ resourceIDs }) => resourceIDs.has(resourceID))
}

function permitted(request: ApiRequest, action: Permission['action'], id = request.params.id!): Label {
  const label = labelsOf(request.instance).get(checkId(id))
  if (!label) throw new ApiError('not found', 'label not found')
  authorize(request.auth, action, resourceOf(label))
  return label
}

function checkName(instance: Instance, { id, orgID }: Label, name: string): string {
  const isDuplicate = (other: Label): boolean =>
    other.id !== id && other.orgID === orgID && other.name.toLowerCase() === name.trim().toLowerCase()
  if (![...labelsOf(instance).values()].some(isDuplicate)) return name.trim()
  throw new ApiError('conflict', `label with name ${name.trim()} already exists`)
}

function list(request: ApiRequest): Reply {
  const orgID = request.query.get('orgID')
  const labels = visible(request, (label) => !orgID || label.orgID === checkId(orgID))
  return json(200, { links: { self: '/api/v2/labels' }, labels })
}

function create(request: ApiRequest): Reply {
  const { instance, auth } = request
  const body = jsonBody(request)
  const [name, orgID] = [property(body, 'name', 'string'), property(body, 'orgID', 'string')]
  if (!name) throw new ApiError('invalid', 'label name is required')
  if (!orgID) throw new ApiError('invalid', 'orgID is required')
  const properties = new Map(stringEntries(body.properties, 'properties'))
  const label = {
    id: instance.newId(),
    orgID: checkId(orgID),
    name,
    properties,
    resourceIDs: new Set<string>(),
  }
  authorize(auth, 'write', { type: 'labels', orgID })
  label.name = checkName(instance, label, name)
  labelsOf(instance).set(label.id, label)
  return labelReply(201, label)
}

function update(request: ApiRequest): Reply {
  const body = jsonBody(request)
  const entries = stringEntries(body.properties, 'properties')
  const label = permitted(request, 'write')
  label.name = checkName(request.instance, label, property(body, 'name', 'string') || label.name)
  for (const [key, value] of entries) {
    if (value === '') label.properties.delete(key)
    else label.properties.set(key, value)
  }
  return labelReply(200, label)
}

function remove(request: ApiRequest): Reply {
  labelsOf(request.instance).delete(permitted(request, 'write').id)
  return NO_CONTENT
}

/** The routes that attach labels to one kind of resource. */
export function labelingRoutes(name: string, locate: Locate): GuardedRoute[] {
  function resourceId(request: ApiRequest, action: Permission['action']): string {
    const resource = locate(request)
    authorize(request.auth, action, resource)
    return resource.id!
  }

  function attached(request: ApiRequest): Reply {
    return json(200, {
      links: { self: '/api/v2/labels' },
      labels: labelsOn(request, resourceId(request, 'read')),
    })
  }

  function attach(request: ApiRequest): Reply {
    const label = permitted(request, 'write', property(jsonBody(request), 'labelID', 'string') ?? '')
    const id = resourceId(request, 'write')
    if (label.resourceIDs.has(id))
      throw new ApiError('conflict', 'Cannot add label, label already exists on resource')
    label.resourceIDs.add(id)
    return labelReply(201, label)
  }

  function detach(request: ApiRequest): Reply {
    permitted(request, 'write', request.params.labelID).resourceIDs.delete(resourceId(request, 'write'))
    return NO_CONTENT
  }

  const path = `/api/v2/${name}/:id/labels`
  return [
    { method: 'GET', path, handle: attached },
    { method: 'POST', path, handle: attach },
    { method: 'DELETE', path: `${path}/:labelID`, handle: detach },
  ]
}

const read = (request: ApiRequest): Reply => labelReply(200, permitted(request, 'read'))

export const labelRoutes: readonly GuardedRoute[] = resourceRoutes('labels', {
  list,
  create,
  read,
  update,
  remove,
})
