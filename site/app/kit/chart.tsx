/** A chart and, for those who cannot see it or want its figures, its table. */
import type { PlotOptions } from "@observablehq/plot";
import type { ComponentChildren } from "preact";
import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";
import { significant } from "./format";
import { Fold, InReport } from "./layout";
import { useLoaded } from "./lazy";
import { Table, type TableProps } from "./table";
import { texts } from "./texts";

const t = texts({ table: ["Table", "Tabla"] });

type Plot = typeof import("./plot");

/** Colours for charts. They suit both schemes, and differ also to the colour-blind. */
export const SERIES = [1, 2, 3, 4, 5, 6].map((index) => `var(--series-${index})`);
export const BAD = "var(--bad)";
export const MUTED = "var(--muted)";

export type KeyItem = readonly [name: string, colour: string];

export function Key({ items }: { items: readonly KeyItem[] }) {
  return (
    <ul class="key">
      {items.map(([name, colour]) => (
        <li key={name}>
          <i style={{ background: colour }} />
          {name}
        </li>
      ))}
    </ul>
  );
}

interface PictureProps<Row> {
  title: string;
  table: Omit<TableProps<Row>, "title">;
  legend?: readonly KeyItem[];
  /** Prints the table in the report too. */
  printTable?: boolean;
}

/** The caption, key and table around any picture of data. */
export function Picture<Row>({
  title,
  table,
  legend,
  printTable,
  children,
}: PictureProps<Row> & { children: ComponentChildren }) {
  const inReport = useContext(InReport);
  const figures = <Table title={title} {...table} />;
  return (
    <div class="chart">
      <figure>
        <figcaption class="caption">{title}</figcaption>
        {children}
        {legend && <Key items={legend} />}
      </figure>
      {inReport && printTable ? (
        figures
      ) : (
        <InReport.Provider value={false}>
          <Fold title={t.table}>{figures}</Fold>
        </InReport.Provider>
      )}
    </div>
  );
}

/** Options for a bar on each of these names, which are cut to fit a narrow panel. */
export function namedBars(names: string[], width: number): PlotOptions {
  const letters = Math.min(Math.max(...names.map((name) => name.length)), Math.floor(width / 14));
  const tickFormat = (name: string) => (name.length > letters ? `${name.slice(0, letters - 1)}…` : name);
  return {
    height: 46 + 24 * names.length,
    marginTop: 6,
    marginLeft: 12 + 6 * letters,
    y: { type: "band", domain: names, label: null, grid: false, tickFormat },
  };
}

const tickFormat = (value: unknown) => (typeof value === "number" ? significant(value, 6) : String(value));

function draw(plot: Plot, options: PlotOptions, width: number): Element {
  const figure = plot.plot({
    width,
    height: 190,
    marginLeft: 46,
    marginTop: 26,
    marginBottom: 36,
    style: { fontSize: "11px", fontFamily: "inherit", overflow: "visible" },
    ...options,
    x: { tickFormat, labelArrow: "none", labelAnchor: "center", labelOffset: 33, ...options.x },
    y: { tickFormat, labelArrow: "none", grid: true, tickSize: 0, ...options.y },
  });
  // Its holder is read as one image. Plot names its groups, which ARIA forbids without a role.
  figure.setAttribute("aria-hidden", "true");
  return figure;
}

/** A drag renders the panel at every frame; the chart waits for a pause. */
const REDRAW_DELAY_MS = 50;

const loadPlot = () => import("./plot");

export function Chart<Row>(props: PictureProps<Row> & { plot(plot: Plot, width: number): PlotOptions }) {
  const holder = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const { value: plot } = useLoaded("plot", loadPlot);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)));
    observer.observe(holder.current as Element);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    if (!plot || !width) return;
    const redraw = () => holder.current?.replaceChildren(draw(plot, props.plot(plot, width), width));
    if (!holder.current?.firstChild) return redraw();
    const timer = setTimeout(redraw, REDRAW_DELAY_MS);
    return () => clearTimeout(timer);
  });
  return (
    <Picture {...props}>
      <div ref={holder} class="plot" role="img" aria-label={props.title} />
    </Picture>
  );
}
