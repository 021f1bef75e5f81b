// An assignment of times as a chart. Variables that share their first argument share a row, as the steps of a job do.

import type { Time } from "sseq/internal";
import { element, fewAtATime } from "./elements.ts";
import { takeApart } from "./terms.ts";

const MOST_ROWS = 60;
const MOST_TICKS = 8;

interface Bar extends Time {
  label: string;
}

function rowsOf(times: Time[]): [string, Bar[]][] {
  const rows = new Map<string, Bar[]>();
  for (const time of times) {
    const { name, values } = takeApart(time.name);
    const [first, ...rest] = values.length === 1 ? takeApart(values[0] ?? "").values : values;
    const row = rest.length > 0 ? `${name} ${first}`.trim() : time.name;
    rows.set(row, [...(rows.get(row) ?? []), { ...time, label: rest.join(",") }]);
  }
  return [...rows];
}

/** Bars that overlap go into different lanes. */
function lanesOf(bars: Bar[]): Bar[][] {
  const lanes: Bar[][] = [];
  for (const bar of bars.toSorted((one, other) => one.value - other.value)) {
    const isFree = (lane: Bar[]): boolean =>
      lane.slice(-1).every((last) => last.value + (last.length || 1) <= bar.value);
    const lane = lanes.find(isFree);
    if (lane) lane.push(bar);
    else lanes.push([bar]);
  }
  return lanes;
}

/** The least of 1, 2, 5, 10, 20 ... that gives few enough ticks. */
function tickStep(span: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(span / MOST_TICKS, 1)));
  return power * ([1, 2, 5].find((factor) => span / (power * factor) <= MOST_TICKS) ?? 10);
}

export function chart(times: Time[]): HTMLElement {
  const begin = times.reduce((least, { value }) => Math.min(least, value), 0);
  const end = times.reduce((most, { value, length }) => Math.max(most, value + length), begin + 1);
  const share = (length: number): string => `${(100 * length) / (end - begin)}%`;
  const placed = (className: string, value: number, text: string): HTMLElement => {
    const made = element("span", className, text);
    made.style.left = share(value - begin);
    return made;
  };
  const show = ({ name, value, length, label }: Bar): HTMLElement => {
    const bar = placed(length > 0 ? "bar" : "moment", value, length > 0 ? label : "◆");
    if (length > 0) bar.style.width = share(length);
    bar.title = length > 0 ? `${name}: ${value} to ${value + length}` : `${name}: ${value}`;
    return bar;
  };
  const row = ([name, bars]: [string, Bar[]]): HTMLElement => {
    const lanes = lanesOf(bars).map((lane) => element("div", "lane", ...lane.map(show)));
    return element("div", "row", element("code", "", name), element("div", "", ...lanes));
  };
  const step = tickStep(end - begin);
  const ticks = [];
  for (let tick = Math.ceil(begin / step) * step; tick <= end; tick += step)
    ticks.push(placed("tick", tick, `${tick}`));
  const values = times.map(({ name, value }) => `${name}=${value}`).join(" ");
  const meaning = "A bar begins at the value of its variable, and ends where the next one may begin.";
  return element(
    "div",
    "chart",
    ...fewAtATime(rowsOf(times), MOST_ROWS, row),
    element("div", "row", element("span", ""), element("div", "lane axis", ...ticks)),
    element(
      "details",
      "",
      element("summary", "faint", "The values"),
      element("code", "", values),
      element("p", "faint", meaning),
    ),
  );
}
