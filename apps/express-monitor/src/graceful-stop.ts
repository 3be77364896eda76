import type { Server } from 'node:http'
import type { Socket } from 'node:net'

/** Returns a function that stops the server, and resolves when its last response has ended. */
export function gracefulStop(server: Server, graceMs = 3000): () => Promise<void> {
  const sockets = new Set<Socket>()
  server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))))

  return async () => {
    server.close()
    // close() ends only the connections that are idle at that moment.
    server.prependListener('request', (_request, response) => response.setHeader('Connection', 'close'))
    const deadline = setTimeout(() => server.closeAllConnections(), graceMs)
    // The server's own 'close' event comes earlier, before a response that was cut off has been recorded.
    await Promise.all(
      Array.from(sockets, (socket) => new Promise((resolve) => socket.once('close', resolve))),
    )
    clearTimeout(deadline)
  }
}
