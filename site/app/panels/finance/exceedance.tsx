/** How sure the energy is: the exceedance curves, and energy and NPV at each level. */
import { useContext } from "preact/hooks";
import { Chart, type Column, Figure, Figures, Fold, format, InReport, SERIES, Table, texts } from "../../kit";
import type { FinanceResult, UncertaintyResult } from "../../python/declared";
import { words } from "./names";

const t = texts({
  title: ["Chance of exceeding a yearly energy", "Probabilidad de superar una energía anual"],
  years: [
    (years: number) => (years === 1 ? "1 year" : `${years} years`),
    (years: number) => (years === 1 ? "1 año" : `${years} años`),
  ],
  level: ["Level", "Nivel"],
  even: ["As likely as not", "1 de cada 2 veces"],
  sure: [
    (years: string, spread: string) => `9 times in 10 over ${years} (±${spread})`,
    (years: string, spread: string) => `9 de cada 10 veces en ${years} (±${spread})`,
  ],
  npv: ["NPV at each level", "VAN en cada nivel"],
});

type Level = FinanceResult["exceedance"];

const LEVELS: Level[] = ["P50", "P75", "P90", "P95", "P99"];
const LEVEL: Column<Level> = { title: t.level, value: (level) => level };

export function Exceedance({ uncertainty }: { uncertainty: UncertaintyResult }) {
  const { periods, exceedance_kwh, years, total_uncertainty_pct } = uncertainty;
  const { by, unit } = format.energyScale([exceedance_kwh.P50]);
  const energies = periods.map(
    (period): Column<Level> => ({
      title: t.years(period.years),
      unit: "MWh",
      value: (level) => period.exceedance_kwh[level] / 1000,
    }),
  );
  const npvs = periods.map(
    (period): Column<Level> => ({
      title: t.years(period.years),
      unit: "currency",
      value: (level) => period.npv?.[level],
    }),
  );
  const npvTable = <Table title={t.npv} rows={LEVELS} columns={[LEVEL, ...npvs]} />;
  return (
    <>
      <Figures>
        <Figure label="P50" {...format.scaledEnergy(exceedance_kwh.P50)} note={t.even} />
        <Figure
          label="P90"
          {...format.scaledEnergy(exceedance_kwh.P90)}
          note={t.sure(t.years(years), format.percent(total_uncertainty_pct))}
        />
      </Figures>
      <Chart
        title={t.title}
        printTable
        legend={periods.map((period, index) => [t.years(period.years), SERIES[index]])}
        table={{ rows: LEVELS, columns: [LEVEL, ...energies] }}
        plot={(plot) => ({
          x: { label: `${words.energy}, ${unit}`, ticks: 6 },
          y: { label: "%", domain: [0, 100], ticks: [0, 25, 50, 75, 90, 100] },
          marks: periods.map(({ curve }, index) =>
            plot.line(curve, {
              x: (point) => point.energy_kwh / by,
              y: "probability_pct",
              stroke: SERIES[index],
              strokeWidth: 2,
            }),
          ),
        })}
      />
      {useContext(InReport) ? npvTable : <Fold title={t.npv}>{npvTable}</Fold>}
    </>
  );
}
