/** The lines that lose most, and NPV against years and against price. */
import { Chart, format, MUTED, SERIES, texts } from "../../kit";
import type { LineFault, ReliabilityResult } from "../../python/declared";
import { nameOf, words as networkWords } from "../cables/network";
import { numbersText } from "./fault";
import { words } from "./results";
import { isMeshed } from "./switches";

const t = texts({
  ranking: ["Lines by the energy that their faults lose", "Líneas según la energía perdida por sus averías"],
  lost: ["Lost", "Se pierden"],
  recovered: ["Recovered", "Se reponen"],
  byYear: ["NPV by year", "VAN según el año"],
  byPrice: ["NPV by sale price", "VAN según el precio de venta"],
  year: ["Year", "Año"],
  price: ["Sale price", "Precio de venta"],
});

const MAX_BARS = 10;
const BAR_PX = 22;
const thousands = `${words.npv} (k${format.currencySign})`;

export function Ranking({ result, onChoose }: { result: ReliabilityResult; onChoose?(index: number): void }) {
  const ranked = result.ranking.map((index) => result.faults[index]);
  const [bars, meshed] = [ranked.slice(0, MAX_BARS), isMeshed(result)];
  const bar = (key: "radial_loss_kwh" | "meshed_loss_kwh") => ({
    x: (fault: LineFault) => fault[key] / 1000,
    y: nameOf,
  });
  return (
    <Chart
      title={t.ranking}
      printTable
      legend={
        meshed
          ? [
              [words.radial, SERIES[1]],
              [words.meshed, SERIES[0]],
            ]
          : undefined
      }
      table={{
        rows: ranked,
        onSelect: onChoose && ((fault) => onChoose(fault.line - 1)),
        columns: [
          { title: networkWords.line, value: (row) => nameOf(row) },
          { title: words.radial, unit: "kWh/year", value: (fault) => fault.radial_loss_kwh },
          ...(meshed
            ? [{ title: words.meshed, unit: "kWh/year", value: (fault: LineFault) => fault.meshed_loss_kwh }]
            : []),
          { title: t.lost, value: (fault) => numbersText(fault.lost) },
          ...(meshed
            ? [{ title: t.recovered, value: (fault: LineFault) => numbersText(fault.recovered) }]
            : []),
        ],
      }}
      plot={(Plot) => ({
        height: 44 + BAR_PX * bars.length,
        marginTop: 4,
        marginLeft: 52,
        x: { label: format.unitText("MWh/year"), grid: true, ticks: 5, zero: true },
        y: { label: null, grid: false, domain: bars.map(nameOf) },
        marks: [
          Plot.barX(bars, {
            ...bar("radial_loss_kwh"),
            fill: SERIES[1],
            insetBottom: meshed ? BAR_PX / 2.2 : 0,
          }),
          meshed
            ? Plot.barX(bars, { ...bar("meshed_loss_kwh"), fill: SERIES[0], insetTop: BAR_PX / 2.2 })
            : null,
        ],
      })}
    />
  );
}

export function NpvByYear({ result }: { result: ReliabilityResult }) {
  const rows = result.npv_by_year.map((npv, year) => ({ year, npv }));
  const curve = { x: "year", y: ({ npv }: { npv: number }) => npv / 1000 };
  return (
    <Chart
      title={t.byYear}
      table={{
        rows,
        columns: [
          { title: t.year, value: (row) => row.year },
          { title: words.npv, unit: "currency", value: (row) => row.npv },
        ],
      }}
      plot={(Plot) => ({
        x: { label: t.year },
        y: { label: thousands, ticks: 5, nice: true },
        marks: [
          Plot.ruleY([0], { stroke: MUTED }),
          Plot.line(rows, { ...curve, stroke: SERIES[0], strokeWidth: 2.5 }),
          Plot.dot(
            rows.filter(({ year }) => year === result.payback_year),
            { ...curve, fill: SERIES[0], r: 4.5 },
          ),
        ],
      })}
    />
  );
}

export function NpvByPrice({ result }: { result: ReliabilityResult }) {
  const rows = result.npv_by_price;
  const series = [
    ["npv", words.atEnd(result.lifetime_years), SERIES[0]],
    ["npv_at_project_payback", words.atPayback(result.project_payback_years), SERIES[1]],
  ] as const;
  return (
    <Chart
      title={t.byPrice}
      legend={series.map(([, name, colour]) => [name, colour])}
      table={{
        rows,
        columns: [
          { title: t.price, unit: "currency/kWh", value: (row) => row.price_per_kwh, decimals: 4 },
          ...series.map(([key, title]) => ({
            title,
            unit: "currency",
            value: (row: (typeof rows)[number]) => row[key],
          })),
        ],
      }}
      plot={(Plot) => ({
        x: { label: `${t.price} (${format.unitText("currency/kWh")})`, ticks: 5 },
        y: { label: thousands, ticks: 5, nice: true },
        marks: [
          Plot.ruleY([0], { stroke: MUTED }),
          Plot.ruleX([result.sale_price_per_kwh], { stroke: MUTED, strokeDasharray: "3 3" }),
          ...series.map(([key, , stroke]) =>
            Plot.line(rows, { x: "price_per_kwh", y: (row) => row[key] / 1000, stroke, strokeWidth: 2.5 }),
          ),
        ],
      })}
    />
  );
}
