/** From gross energy to P50, loss by loss. */
import { BAD, Chart, type Column, format, SERIES, texts } from "../../kit";
import type { UncertaintyResult } from "../../python/declared";
import { energyScale, nameOf, words } from "./names";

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

const MAX_LABEL_LENGTH = 22;
const shortened = (name: string): string =>
  name.length > MAX_LABEL_LENGTH ? `${name.slice(0, MAX_LABEL_LENGTH - 1)}…` : name;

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
  const { by, unit } = energyScale([gross_aep_kwh]);
  const label = ({ to, loss_pct }: Step) =>
    loss_pct === undefined ? format.energy(to) : `−${format.percent(loss_pct)}`;
  const y = (_: Step, index: number) => index;
  return (
    <Chart
      title={t.title}
      printTable
      table={{ rows: steps, columns: COLUMNS }}
      plot={(plot) => ({
        height: 46 + 24 * steps.length,
        marginLeft: 122,
        marginRight: 62,
        marginTop: 6,
        x: { label: unit, grid: true, ticks: 4 },
        y: {
          type: "band",
          grid: false,
          label: null,
          tickFormat: (index: number) => shortened(steps[index].name),
        },
        marks: [
          plot.barX(steps, {
            y,
            x1: ({ from }) => from / by,
            x2: ({ to }) => to / by,
            fill: ({ loss_pct }) => (loss_pct === undefined ? SERIES[0] : BAD),
          }),
          plot.text(steps, {
            y,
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
