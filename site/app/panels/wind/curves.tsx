/** The charts of a place: its Weibull curve and its vertical profile. */
import { Chart, format, MUTED, SERIES, Section, SideBySide, texts } from "../../kit";
import type { PlaceResult } from "../../python/declared";
import { Parameters } from "./summary";

const t = texts({
  distribution: ["How often each speed blows", "Con qué frecuencia sopla a cada velocidad"],
  weibull: ["Weibull distribution", "Distribución de Weibull"],
  profile: ["Wind at other heights", "El viento a otras alturas"],
  vertical: ["Vertical profile", "Perfil vertical"],
  speed: ["Wind speed", "Velocidad del viento"],
  mean: ["Mean speed", "Velocidad media"],
  meanMark: ["mean", "media"],
  time: ["Time", "Tiempo"],
  perSpeed: ["% per m/s", "% por m/s"],
  height: ["Height", "Altura"],
  stored: ["In the atlas", "En el atlas"],
  extrapolated: ["Extrapolated (dashed)", "Extrapolado (a trazos)"],
});

/** Shares of the time below this, in per cent, would only stretch the axis. */
const MIN_SHOWN_PCT = 0.02;

function Distribution({ result }: { result: PlaceResult }) {
  const rows = result.distribution.slice(
    0,
    result.distribution.findLastIndex((row) => row.time_pct_per_m_s > MIN_SHOWN_PCT) + 2,
  );
  const at = { x: "wind_speed_m_s", y: "time_pct_per_m_s", curve: "monotone-x" } as const;
  const mean = [result.wind_speed_m_s];
  return (
    <Chart
      title={t.weibull}
      table={{
        rows,
        columns: [
          { title: t.speed, unit: "m/s", value: (row) => row.wind_speed_m_s, decimals: 1 },
          { title: t.time, unit: t.perSpeed, value: (row) => row.time_pct_per_m_s, decimals: 2 },
        ],
      }}
      plot={(Plot) => ({
        marginLeft: 30,
        x: { label: `${t.speed} (m/s)`, zero: true },
        y: { label: `${t.time} (${t.perSpeed})`, nice: true, ticks: 4 },
        marks: [
          Plot.areaY(rows, { ...at, fill: SERIES[0], fillOpacity: 0.15 }),
          Plot.lineY(rows, {
            ...at,
            stroke: SERIES[0],
            strokeWidth: 2,
            tip: "x",
            title: (row) =>
              `${format.quantity(row.wind_speed_m_s, "m/s", 1)}: ${format.percent(row.time_pct_per_m_s)}`,
          }),
          Plot.ruleX(mean, { stroke: MUTED, strokeDasharray: "3 3" }),
          Plot.text(mean, {
            x: (speed) => speed,
            text: () => t.meanMark,
            frameAnchor: "bottom",
            textAnchor: "start",
            dx: 4,
            dy: -6,
          }),
          Plot.ruleY([0]),
        ],
      })}
    />
  );
}

function Profile({ result: { profile } }: { result: PlaceResult }) {
  const top = profile.findLastIndex(({ stored }) => stored);
  const stored = profile.filter((row) => row.stored);
  const at = { x: "wind_speed_m_s", y: "height_m" } as const;
  const line = { ...at, stroke: SERIES[0], strokeWidth: 2 };
  return (
    <Chart
      title={t.vertical}
      legend={[
        [t.stored, SERIES[0]],
        [t.extrapolated, SERIES[1]],
      ]}
      table={{
        rows: profile,
        columns: [
          { title: t.height, unit: "m", value: (row) => row.height_m },
          { title: t.mean, unit: "m/s", value: (row) => row.wind_speed_m_s, decimals: 2 },
          { title: t.stored, value: (row) => row.stored },
        ],
      }}
      plot={(Plot) => ({
        marginLeft: 30,
        x: { label: `${t.mean} (m/s)`, nice: true, ticks: 5, insetLeft: 40 },
        y: { label: `${t.height} (m)`, nice: true, ticks: 5, insetBottom: 8 },
        marks: [
          Plot.line(profile.slice(0, top + 1), line),
          Plot.line(profile.slice(top), { ...line, stroke: SERIES[1], strokeDasharray: "5 4" }),
          Plot.dot(stored, { ...at, fill: SERIES[0], r: 4 }),
          Plot.text(stored, {
            ...at,
            text: (row) => format.number(row.wind_speed_m_s, 2),
            dx: -8,
            dy: -7,
            textAnchor: "end",
          }),
        ],
      })}
    />
  );
}

export function Curves({ result }: { result: PlaceResult }) {
  return (
    <SideBySide>
      <Section title={t.distribution} method="data#weibull">
        <Distribution result={result} />
        <Parameters wind={result} />
      </Section>
      {result.profile.length > 1 && (
        <Section title={t.profile} method="heights">
          <Profile result={result} />
        </Section>
      )}
    </SideBySide>
  );
}
