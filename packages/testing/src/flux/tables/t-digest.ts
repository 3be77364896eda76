import { sortAsGo } from '../../go/sort.js'

interface Centroid {
  mean: number
  weight: number
}

/**
 * Estimates a quantile as the server does, with Dunning's merging t-digest. Its result depends on when the values
 * are merged, so the batch size and the scale function have to be the server's.
 */
export function estimateQuantile(values: readonly number[], quantile: number, compression: number): number {
  const batchSize = 8 * Math.ceil(compression) + 1
  const numbers = values.filter((value) => !Number.isNaN(value))
  let centroids: Centroid[] = []
  let [least, greatest] = [Infinity, -Infinity]
  for (let start = 0; start < numbers.length; start += batchSize) {
    const batch = numbers.slice(start, start + batchSize).map((mean) => ({ mean, weight: 1 }))
    centroids = compress(batch.concat(centroids), start + batch.length, compression)
    least = Math.min(least, centroids[0]!.mean)
    greatest = Math.max(greatest, centroids.at(-1)!.mean)
  }
  const [first] = centroids
  if (!first || centroids.length === 1) return first?.mean ?? NaN

  const rank = quantile * numbers.length
  if (rank <= first.weight / 2) return least + ((2 * rank) / first.weight) * (first.mean - least)
  let previous = first
  let previousRank = first.weight / 2
  for (const centroid of centroids.slice(1)) {
    const centre = previousRank + (previous.weight + centroid.weight) / 2
    if (centre >= rank) return between(previous.mean, centre - rank, centroid.mean, rank - previousRank)
    previous = centroid
    previousRank = centre
  }
  const beyond = rank - numbers.length - previous.weight / 2
  return between(previous.mean, beyond, greatest, previous.weight / 2 - beyond)
}

function compress(centroids: Centroid[], total: number, compression: number): Centroid[] {
  const quantileAt = (scale: number): number =>
    (Math.sin((Math.min(scale, compression) * Math.PI) / compression - Math.PI / 2) + 1) / 2
  const scaleAt = (quantile: number): number =>
    (compression * (Math.asin(2 * quantile - 1) + Math.PI / 2)) / Math.PI

  const merged: Centroid[] = []
  let seen = 0
  let limit = total * quantileAt(1)
  sortAsGo(centroids, (left, right) => left.mean - right.mean)
  for (const centroid of centroids) {
    const last = merged.at(-1)
    if (last && seen + centroid.weight <= limit) {
      last.weight += centroid.weight
      last.mean += (centroid.weight * (centroid.mean - last.mean)) / last.weight
    } else {
      if (last) limit = total * quantileAt(scaleAt(seen / total) + 1)
      merged.push({ ...centroid })
    }
    seen += centroid.weight
  }
  return merged
}

/** The weighted mean of two values, kept between them. */
function between(low: number, lowWeight: number, high: number, highWeight: number): number {
  return Math.max(low, Math.min((low * lowWeight + high * highWeight) / (lowWeight + highWeight), high))
}
