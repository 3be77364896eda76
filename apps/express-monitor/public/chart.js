import uPlot from '/uplot/uPlot.esm.js'

const HEIGHT = 170
const TICK_SECONDS = [1, 2, 5, 15, 30, 60, 120, 240, 480].map((minutes) => minutes * 60)
// Greys that show on the light and on the dark page.
const AXIS = { stroke: '#7b8594', grid: { stroke: '#7b859426', width: 1 }, ticks: { show: false } }

const clock = (seconds, timeStyle) => new Date(seconds * 1000).toLocaleTimeString([], { timeStyle })

export const formatNumber = (value) => value?.toLocaleString([], { maximumFractionDigits: 1 }) ?? '–'

/** A chart over time that starts at zero and follows the width of its element. */
export function createChart(element, { series, max, bars = false }) {
  const chart = new uPlot(
    {
      width: 0,
      height: HEIGHT,
      padding: [10, 16, 0, 0],
      cursor: { sync: { key: 'monitor' }, drag: { x: false }, y: false },
      scales: {
        // A margin, so that the first and the last bar are not clipped.
        x: { range: (_chart, first, last) => [first - (last - first) / 100, last + (last - first) / 100] },
        y: { range: (_chart, _lowest, highest) => [0, max ?? Math.max(1, highest * 1.1)] },
      },
      axes: [
        {
          ...AXIS,
          size: 24,
          space: 65,
          incrs: TICK_SECONDS,
          values: (_chart, ticks) => ticks.map((tick) => clock(tick, 'short')),
        },
        {
          ...AXIS,
          size: 38,
          values: (_chart, ticks) => ticks.map((tick) => tick.toLocaleString([], { notation: 'compact' })),
        },
      ],
      series: [
        { value: (_chart, seconds) => (seconds === null ? '–' : clock(seconds, 'medium')) },
        ...Object.entries(series).map(([label, color]) => ({
          label,
          stroke: color,
          value: (_chart, value) => formatNumber(value),
          // A line needs two values, so points keep a lone one visible.
          ...(bars
            ? { fill: color, paths: uPlot.paths.bars({ size: [0.7] }), points: { show: false } }
            : { width: 2, points: { show: true, size: 3, fill: color } }),
        })),
      ],
    },
    [],
    element,
  )
  new ResizeObserver(() => chart.setSize({ width: element.clientWidth, height: HEIGHT })).observe(element)
  return chart
}
