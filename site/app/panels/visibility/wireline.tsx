/** The view from a place as a drawing: ridge lines, and the turbines as far as the ground lets them be seen. */
import "./wireline.css";
import { useContext, useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Button, download, fileName, format, InReport, texts } from "../../kit";
import type { WirelineResult, WirelineTurbine } from "../../python/declared";
import { terrainImage } from "./terrain-image";

const t = texts({
  caption: [
    (direction: string, width: string, eye: string) =>
      `Looking ${direction}, ${width} wide, from ${eye} above the ground.`,
    (direction: string, width: string, eye: string) =>
      `Mirando al ${direction}, con ${width} de campo visual, a ${eye} del suelo.`,
  ],
  marks: ["▼ seen, ▽ hidden.", "▼ visible, ▽ oculto."],
  label: [
    (seen: number, all: number) => `The view towards the farm. Turbines in sight: ${seen} of ${all}.`,
    (seen: number, all: number) => `La vista hacia el parque. Aerogeneradores visibles: ${seen} de ${all}.`,
  ],
  save: ["Download the drawing (SVG)", "Descargar el dibujo (SVG)"],
  file: ["view", "vista"],
});

const INK = "#22303c";
const AXIS_PX = 24;
/** A wider panorama scrolls, so that its turbines do not shrink to nothing. */
const MIN_PX_PER_DEGREE = 3.5;
const MIN_LABEL_PX = 44;
const BEARING_STEPS_DEG = [1, 5, 15, 45, 90];
/** An upright blade, in rotor radii from the hub. The proportions are typical, not those of the model. */
const BLADE = "M-.018 0L-.022-.2L-.003-1L.004-1L.052-.22L.018-.06Z";
const TOWER_RADII = { foot: 0.048, top: 0.028 };

type ToPixels = (point: readonly number[]) => [number, number];

const pathOf = (points: readonly (readonly number[])[]) =>
  `M${points.map(([x, y]) => `${x.toFixed(2)} ${y.toFixed(2)}`).join("L")}`;

function Turbine({ turbine, at, scale }: { turbine: WirelineTurbine; at: ToPixels; scale: number }) {
  const id = useId();
  const [x, hub] = at([turbine.x, turbine.hub]);
  const radius = turbine.radius * scale;
  const height = (turbine.hub - turbine.foot) / turbine.radius;
  const horizon = turbine.horizon.map(at);
  const above = [...horizon, [x + radius, hub - 2 * radius], [x - radius, hub - 2 * radius]];
  const { foot, top } = TOWER_RADII;
  return (
    <g data-turbine={turbine.code}>
      <title>{`${turbine.code} · ${format.length(turbine.distance_m)}`}</title>
      <clipPath id={id}>
        <path d={`${pathOf(above)}Z`} />
      </clipPath>
      <g clip-path={`url(#${id})`}>
        <g
          transform={`translate(${x} ${hub}) scale(${radius})`}
          fill="#fff"
          stroke={INK}
          stroke-width={Math.min(0.3 + radius / 40, 0.8) / radius}
          stroke-linejoin="round"
        >
          <path d={`M${-top} 0H${top}L${foot} ${height}H${-foot}Z`} />
          {[0, 120, 240].map((turn) => (
            <path key={turn} d={BLADE} transform={`rotate(${turn})`} />
          ))}
          <circle r={0.045} />
        </g>
      </g>
    </g>
  );
}

function Bearings({ view, at, scale }: { view: WirelineResult; at: ToPixels; scale: number }) {
  const step = BEARING_STEPS_DEG.find((degrees) => degrees * scale >= MIN_LABEL_PX) ?? 90;
  const reach = view.width_deg / 2 - 14 / scale;
  const first = Math.ceil((view.bearing_deg - reach) / step);
  const count = Math.floor((view.bearing_deg + reach) / step) - first + 1;
  return (
    <g font-size="11" text-anchor="middle" fill="#fff">
      {Array.from({ length: count }, (_, index) => (first + index) * step).map((bearing) => {
        const [x, y] = at([bearing - view.bearing_deg, view.bottom]);
        const degrees = (bearing + 360) % 360;
        const isNamed = degrees % 45 === 0;
        return (
          <g key={bearing}>
            <path d={`M${x} ${y}v5`} stroke="#fff" />
            <text x={x} y={y + 17} font-weight={isNamed ? 700 : 400}>
              {isNamed ? format.compass(degrees) : format.quantity(degrees, "°")}
            </text>
          </g>
        );
      })}
    </g>
  );
}

function Drawing({ view, width }: { view: WirelineResult; width: number }) {
  const id = useId();
  const image = useMemo(() => terrainImage(view), [view]);
  const scale = width / view.width_deg;
  const height = (view.top - view.bottom) * scale;
  const at: ToPixels = ([x, y]) => [width / 2 + x * scale, (view.top - y) * scale];
  const skyline = pathOf(view.skyline.map(at));
  return (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      width={width}
      height={height + AXIS_PX}
      viewBox={`0 0 ${width} ${height + AXIS_PX}`}
      font-family="system-ui, sans-serif"
      role="img"
      aria-label={t.label(view.view.tips_visible, view.turbines.length)}
    >
      <linearGradient id={`${id}-sky`} x2="0" y2="1">
        <stop stop-color="#8fbde6" />
        <stop offset="0.7" stop-color="#e9f1f6" />
      </linearGradient>
      <clipPath id={`${id}-ground`}>
        <path d={`${skyline}V${height}H0Z`} />
      </clipPath>
      <rect width={width} height={height} fill={`url(#${id}-sky)`} />
      <image
        href={image}
        width={width}
        height={height}
        preserveAspectRatio="none"
        clip-path={`url(#${id}-ground)`}
      />
      <g fill="none" stroke={INK} stroke-linejoin="round" stroke-linecap="round">
        <path
          d={view.ridges.map((line) => pathOf(line.map(at))).join("")}
          stroke-width="0.8"
          opacity="0.55"
        />
        <path d={skyline} opacity="0.7" />
      </g>
      {view.turbines
        .filter(({ tip_visible }) => tip_visible)
        .map((turbine) => (
          <Turbine key={turbine.code} turbine={turbine} at={at} scale={scale} />
        ))}
      {view.turbines.map(({ code, x, tip_visible }) => (
        <path
          key={code}
          d={`M${at([x, 0])[0] - 3} 5h6l-3 6z`}
          fill={tip_visible ? INK : "#fff"}
          stroke={INK}
          stroke-width="0.7"
        />
      ))}
      <rect y={height} width={width} height={AXIS_PX} fill={INK} />
      <Bearings view={view} at={at} scale={scale} />
    </svg>
  );
}

export function Wireline({ view }: { view: WirelineResult }) {
  const holder = useRef<HTMLDivElement>(null);
  const inReport = useContext(InReport);
  const [room, setRoom] = useState(0);
  const width = Math.max(room, inReport ? 0 : Math.floor(MIN_PX_PER_DEGREE * view.width_deg));
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setRoom(Math.floor(contentRect.width)));
    observer.observe(holder.current as Element);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => holder.current?.scrollTo({ left: (width - room) / 2 }), [view, room]);
  const save = () => {
    const text = new XMLSerializer().serializeToString(holder.current?.firstChild as Node);
    download(fileName(t.file, "svg"), text, "image/svg+xml");
  };
  const [across, eye] = [
    format.quantity(view.width_deg, "°"),
    `${format.significant(view.eye_height_m)}\u00a0m`,
  ];
  return (
    <figure class="wireline">
      <div ref={holder} tabIndex={width > room ? 0 : undefined}>
        {room > 0 && <Drawing view={view} width={width} />}
      </div>
      <figcaption>
        <span class="hint">
          {t.caption(format.directionName(view.bearing_deg), across, eye)} {t.marks}
        </span>
        {!inReport && <Button icon="download" kind="quiet" label={t.save} onClick={save} />}
      </figcaption>
    </figure>
  );
}
