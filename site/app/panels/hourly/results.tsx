/** The figures and charts of the output by the hour, for the panel and the report. */
import { Chart, Facts, Figure, Figures, format, Hint, SERIES, SideBySide, texts } from "../../kit";
import type { HourlyResult } from "../../python/declared";
import { DayChart, type Measure, MonthChart, MonthHourChart, YearChart } from "./charts";
import { MONTHS, peakOf, words } from "./words";

const t = texts({
  annual: ["Output a year", "Producción anual"],
  best: ["Best month", "Mejor mes"],
  spread: ["Spread between years", "Variación entre años"],
  sigma: ["One standard deviation", "Una desviación típica"],
  capture: ["Capture price", "Precio capturado"],
  meanPrice: ["Mean price", "Precio medio"],
  consumed: ["Self-consumed", "Autoconsumo"],
  covered: ["Demand covered", "Demanda cubierta"],
  curtailed: ["Curtailed", "Vertidos"],
  exported: ["Exported", "Exportado"],
  lost: ["Lost in the battery", "Pérdidas en la batería"],
  cycles: ["Battery cycles a year", "Ciclos anuales de la batería"],
  energy: ["Energy", "Energía"],
  power: ["Power", "Potencia"],
  output: ["Output", "Producción"],
  demand: ["Demand", "Demanda"],
  price: ["Price", "Precio"],
  dayPrice: ["The mean day's price", "El precio del día medio"],
  duration: ["Duration curve", "Curva de duración"],
  time: ["Time above it", "Tiempo en que se supera"],
});

type Props = { hourly: HourlyResult };
type Maybe = number | null;

const PER_MWH = "currency/MWh";

/** The measure in a unit that suits the largest value, and the function that converts to it. */
function scaled(name: string, largest: number, scale: typeof format.energyScale) {
  const { by, unit } = scale([largest]);
  const measure: Measure = { name, unit, decimals: largest / by < 100 ? 2 : 0 };
  return { measure, to: (value: Maybe) => (value === null ? null : value / by) };
}

const energyScale = (kwh: number) => scaled(t.energy, kwh, format.energyScale);
const powerScale = ({ duration }: HourlyResult) => scaled(t.power, duration[0].power_kw, format.powerScale);
const perMwh = (price: Maybe) => (price === null ? null : 1000 * price);
const share = (percent: Maybe) => ({ value: format.number(percent, 1), unit: "%" });

export function Headline({ hourly }: Props) {
  const best = peakOf(hourly.months.map((month) => month.share_pct));
  return (
    <Figures>
      <Figure label={t.annual} {...format.scaledEnergy(hourly.annual_kwh)} note="P50" />
      <Figure label={t.best} {...share(hourly.months[best].share_pct)} note={MONTHS[best]} />
      {hourly.interannual_pct !== null && (
        <Figure label={t.spread} {...share(hourly.interannual_pct)} note={t.sigma} />
      )}
      {hourly.capture_price_per_kwh !== null && (
        <Figure
          label={t.capture}
          value={format.number(perMwh(hourly.capture_price_per_kwh), 2)}
          unit={format.unitText(PER_MWH)}
          note={`${t.meanPrice}: ${format.number(perMwh(hourly.mean_price_per_kwh), 2)}`}
        />
      )}
      {hourly.self_consumed_pct !== null && (
        <>
          <Figure label={t.consumed} {...share(hourly.self_consumed_pct)} />
          <Figure label={t.covered} {...share(hourly.demand_covered_pct)} />
        </>
      )}
      {hourly.curtailed_pct > 0 && <Figure label={t.curtailed} {...share(hourly.curtailed_pct)} />}
    </Figures>
  );
}

/** Where the output goes, unless all of it goes to the grid. */
export function Balance({ hourly }: Props) {
  const shares = [
    [t.consumed, hourly.self_consumed_pct],
    [t.exported, hourly.exported_pct],
    [t.curtailed, hourly.curtailed_pct],
    [t.lost, hourly.battery_loss_pct],
  ] as const;
  const items = shares.flatMap(([name, percent]) =>
    percent
      ? [
          [
            name,
            `${format.energy((hourly.annual_kwh * percent) / 100)} · ${format.percent(percent)}`,
          ] as const,
        ]
      : [],
  );
  const cycles = hourly.battery_cycles_per_year;
  if (items.length < 2) return null;
  return <Facts items={cycles ? [...items, [t.cycles, format.number(cycles)]] : items} />;
}

export function Months({ hourly }: Props) {
  const { measure, to } = energyScale(Math.max(...hourly.months.map((month) => month.energy_kwh ?? 0)));
  return <MonthChart values={hourly.months.map((month) => to(month.energy_kwh))} measure={measure} />;
}

export function Day({ hourly }: Props) {
  const { hours, utc_offset_h } = hourly;
  const { measure, to } = powerScale(hourly);
  const lines = [
    [t.output, hours.map((hour) => to(hour.power_kw))],
    [t.demand, hours.map((hour) => to(hour.demand_kw))],
  ] as [string, Maybe[]][];
  return (
    <>
      <SideBySide>
        <MonthHourChart
          values={hourly.month_hour_kw.map((day) => day.map(to))}
          measure={measure}
          offset_h={utc_offset_h}
        />
        <DayChart
          lines={lines.slice(0, hourly.demand_kwh ? 2 : 1)}
          measure={measure}
          offset_h={utc_offset_h}
        />
      </SideBySide>
      {hourly.mean_price_per_kwh !== null && (
        <DayChart
          title={t.dayPrice}
          lines={[[t.price, hours.map((hour) => perMwh(hour.price_per_kwh))]]}
          measure={{ name: t.price, unit: PER_MWH, decimals: 2 }}
          offset_h={utc_offset_h}
        />
      )}
      {!hourly.measured && <Hint>{words.reanalysis}</Hint>}
    </>
  );
}

export function Years({ hourly }: Props) {
  const { measure, to } = energyScale(hourly.annual_kwh);
  const rows = hourly.years.flatMap(({ year, energy_kwh }) =>
    energy_kwh === null ? [] : { year, value: to(energy_kwh) ?? 0 },
  );
  return rows.length > 1 ? (
    <YearChart rows={rows} mean={to(hourly.annual_kwh) ?? 0} measure={measure} />
  ) : null;
}

export function Duration({ hourly }: Props) {
  const { measure, to } = powerScale(hourly);
  const rows = hourly.duration.map(({ time_pct, power_kw }) => ({ time_pct, power: to(power_kw) }));
  const at = { x: "time_pct", y: "power" };
  return (
    <Chart
      title={t.duration}
      table={{
        rows,
        columns: [
          { title: t.time, unit: "%", value: (row) => row.time_pct },
          { title: t.power, unit: measure.unit, decimals: measure.decimals, value: (row) => row.power },
        ],
      }}
      plot={(Plot) => ({
        height: 170,
        marginLeft: 34,
        x: { label: `${t.time} (%)` },
        y: { label: `${t.power} (${measure.unit})`, nice: true, ticks: 4 },
        marks: [
          Plot.areaY(rows, { ...at, fill: SERIES[0], fillOpacity: 0.15 }),
          Plot.lineY(rows, {
            ...at,
            stroke: SERIES[0],
            strokeWidth: 2,
            tip: "x",
            title: (row) =>
              `${format.percent(row.time_pct, 0)}: ${format.quantity(row.power, measure.unit, measure.decimals)}`,
          }),
          Plot.ruleY([0]),
        ],
      })}
    />
  );
}
