import { createChart, formatNumber } from './chart.js'

const [BLUE, ORANGE, RED] = ['#3b7ddd', '#d9822b', '#d64545']

const $ = (selector) => document.querySelector(selector)
const ranges = $('form').elements.range

export const charts = {
  machine: createChart($('#machine-chart'), { series: { CPU: BLUE, Memory: ORANGE }, max: 100 }),
  loop: createChart($('#loop-chart'), { series: { Longest: BLUE } }),
  traffic: createChart($('#traffic-chart'), { series: { All: BLUE, Errors: RED }, bars: true }),
  duration: createChart($('#duration-chart'), { series: { Median: BLUE, p95: ORANGE } }),
}

const withUnit = (value, unit) => (value === undefined ? '–' : `${formatNumber(value)} ${unit}`)
const total = (rows) => formatNumber(rows.reduce((sum, { count }) => sum + count, 0))

function drawCharts({ start, stop, windowSeconds, machine, traffic, errors }) {
  const seconds = (time) => Date.parse(time) / 1000
  const times = []
  for (let time = seconds(start); time < seconds(stop); time += windowSeconds) times.push(time)

  // uPlot takes columns. A window without a row becomes a gap.
  const column = (rows, name) => {
    const byTime = new Map(rows.map((row) => [seconds(row.time), row[name]]))
    return times.map((time) => byTime.get(time) ?? null)
  }
  charts.machine.setData([times, column(machine, 'cpu'), column(machine, 'memory')])
  charts.loop.setData([times, column(machine, 'loop')])
  charts.traffic.setData([times, column(traffic, 'count'), column(errors, 'count')])
  charts.duration.setData([times, column(traffic, 'median'), column(traffic, 'p95')])
}

function routeRow({ method, route, count, median, p95 }) {
  const row = document.createElement('tr')
  for (const text of [
    `${method} ${route}`,
    formatNumber(count),
    withUnit(median, 'ms'),
    withUnit(p95, 'ms'),
  ]) {
    row.insertCell().textContent = text
  }
  return row
}

function show(data) {
  const { host, windowSeconds, latest, machine, traffic, errors, routes } = data
  const isEmpty = machine.length === 0 && traffic.length === 0
  document.body.dataset.state = 'live'
  $('#status').textContent = `${host}, updated ${new Date().toLocaleTimeString()}`
  $('#error').hidden = true
  $('#empty').hidden = !isEmpty
  $('main').hidden = isEmpty

  $('#cpu').textContent = withUnit(latest?.cpuPercent, '%')
  $('#memory').textContent = withUnit(latest?.memoryPercent, '%')
  $('#requests').textContent = total(traffic)
  $('#errors').textContent = total(errors)
  $('#window').textContent = windowSeconds < 60 ? `per ${windowSeconds} s` : `per ${windowSeconds / 60} min`
  $('#routes').replaceChildren(...routes.map(routeRow))
  drawCharts(data)
}

/** The last data stays on the page, dimmed. */
function showError(message) {
  document.body.dataset.state = 'error'
  if ($('main').hidden) $('#status').textContent = 'No data'
  $('#reason').textContent = message
  $('#error').hidden = false
  $('#empty').hidden = true
}

let request, timer

async function refresh() {
  clearTimeout(timer)
  request?.abort()
  const { signal } = (request = new AbortController())
  let pauseSeconds = 2
  try {
    const response = await fetch(`/api/dashboard?range=${ranges.value}`, { signal })
    const body = await response.json()
    if (response.ok) show(body)
    else showError(body.message)
    // Longer ranges cost more to read, and change more slowly.
    if (body.windowSeconds > 60) pauseSeconds = 15
  } catch (error) {
    if (signal.aborted) return
    showError(`The monitor does not respond: ${error.message}`)
  }
  timer = setTimeout(refresh, pauseSeconds * 1000)
}

// The range is part of the address, so that a reload or a link keeps it.
ranges.value = location.hash.slice(1)
$('form').addEventListener('change', () => {
  history.replaceState(null, '', `#${ranges.value}`)
  document.body.dataset.state = 'loading'
  refresh()
})
refresh()
