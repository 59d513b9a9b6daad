/** From gross energy to P50, loss by loss. */
import { BAD, Chart, type Column, format, namedBars, SERIES, texts } from "../../kit";
import type { UncertaintyResult } from "../../python/declared";
import { nameOf, words } from "./names";

const t = texts({
  title: ["From gross energy to P50", "De la energía bruta al P50"],
  gross: ["Gross", "Bruta"],
  step: ["Step", "Concepto"],
  loss: ["Loss", "Pérdida"],
  left: ["Left", "Queda"],
});

interface Step {
  name: string;
  from: number;
  to: number;
  loss_pct?: number;
}

const COLUMNS: Column<Step>[] = [
  { title: t.step, value: ({ name }) => name },
  { title: t.loss, unit: "%", decimals: 2, value: ({ loss_pct }) => loss_pct },
  { title: words.energy, unit: "MWh", value: ({ from, to }) => (to - from) / 1000 },
  { title: t.left, unit: "MWh", value: ({ to }) => to / 1000 },
];

export function Waterfall({ uncertainty }: { uncertainty: UncertaintyResult }) {
  const { gross_aep_kwh, losses, exceedance_kwh } = uncertainty;
  const steps: Step[] = [
    { name: t.gross, from: 0, to: gross_aep_kwh },
    ...losses.map(({ name, loss_pct, loss_kwh, remaining_kwh }) => ({
      name: nameOf(name),
      from: remaining_kwh + loss_kwh,
      to: remaining_kwh,
      loss_pct,
    })),
    { name: "P50", from: 0, to: exceedance_kwh.P50 },
  ];
  const { by, unit } = format.energyScale([gross_aep_kwh]);
  const label = ({ to, loss_pct }: Step) =>
    loss_pct === undefined ? format.energy(to) : `−${format.percent(loss_pct)}`;

  return (
    <Chart
      title={t.title}
      printTable
      table={{ rows: steps, columns: COLUMNS }}
      plot={(plot, width) => ({
        ...namedBars(
          steps.map(({ name }) => name),
          width,
        ),
        marginRight: 52,
        x: { label: unit, grid: true, ticks: 3 },
        marks: [
          plot.barX(steps, {
            y: "name",
            x1: ({ from }) => from / by,
            x2: ({ to }) => to / by,
            fill: ({ loss_pct }) => (loss_pct === undefined ? SERIES[0] : BAD),
          }),
          plot.text(steps, {
            y: "name",
            x: ({ from, to }) => Math.max(from, to) / by,
            text: label,
            textAnchor: "start",
            dx: 5,
          }),
        ],
      })}
    />
  );
}
