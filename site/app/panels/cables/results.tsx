/** A network's figures and tables, for the panel and the report. */
import { Figure, Figures, format, Hint, Table, texts } from "../../kit";
import type { BillItem, CablesResult } from "../../python/declared";
import { nameOf, sectionText, words } from "./network";

const t = texts({
  cable: ["Cable", "Cable"],
  feeders: [
    (count: number) => (count === 1 ? "1 feeder" : `${count} feeders`),
    (count: number) => (count === 1 ? "1 circuito" : `${count} circuitos`),
  ],
  fromAtlas: [
    (names: string, length: string) =>
      `It connects by ${length} of line to “${names}”, from the atlas. Draw a grid line to connect elsewhere.`,
    (names: string, length: string) =>
      `Se conecta con ${length} de línea a «${names}», del atlas. Dibuje una línea de la red para conectarlo en otro lugar.`,
  ],
  lossValue: ["Cost of the losses", "Coste de las pérdidas"],
  present: ["present value", "valor actual"],
  bill: ["Bill of materials", "Lista de materiales"],
  item: ["Item", "Partida"],
  unitPrice: ["Unit price", "Precio unitario"],
  total: ["Total", "Total"],
  highVoltage: ["Line", "Línea"],
  meshing: ["Reserves, switches and upgrades", "Reservas, interruptores y refuerzos"],
  lines: ["Lines at rated power", "Líneas a potencia nominal"],
  current: ["Current", "Intensidad"],
  loading: ["Loading", "Carga"],
  loss: ["Loss", "Pérdida"],
});

export function Headline({ result }: { result: CablesResult }) {
  const lost = `${format.energy(result.joule_loss_kwh)} ${words.aYear}`;
  return (
    <Figures>
      <Figure label={words.investment} {...format.scaledMoney(result.cost)} />
      <Figure label={t.cable} {...format.scaledLength(result.length_m)} note={t.feeders(result.feeders)} />
      <Figure label={words.jouleLoss} value={format.number(result.joule_loss_pct, 2)} unit="%" note={lost} />
      <Figure label={t.lossValue} {...format.scaledMoney(result.costs.joule_losses)} note={t.present} />
    </Figures>
  );
}

export function AtlasConnection({ result }: { result: CablesResult }) {
  const lines = result.high_voltage_lines.filter((line) => line.from_atlas);
  if (!lines.length) return null;
  const names = [...new Set(lines.map((line) => line.grid_line_name))].join(", ");
  const lengthKm = lines.reduce((sum, line) => sum + line.length_km, 0);
  return <Hint>{t.fromAtlas(names, format.quantity(lengthKm, "km", 1))}</Hint>;
}

function itemName({ item, size }: BillItem): string {
  if (item === "cable") return `${t.cable} ${sectionText(size ?? 0)}`;
  if (item === "substation") return `${words.substation} ${format.significant(size, 4)}\u00a0MW`;
  return item === "high_voltage" ? `${t.highVoltage} ${format.significant(size, 4)}\u00a0kV` : t.meshing;
}

const isByLength = ({ item }: BillItem) => item === "cable" || item === "high_voltage";

export function Bill({ result }: { result: CablesResult }) {
  return (
    <Table
      title={t.bill}
      rows={result.bill}
      columns={[
        { title: t.item, value: itemName },
        { title: words.length, unit: "m", value: (row) => (isByLength(row) ? row.quantity : "") },
        { title: t.unitPrice, unit: "currency/m", value: (row) => (isByLength(row) ? row.unit_price : "") },
        { title: words.cost, unit: "currency", value: (row) => row.cost },
      ]}
      footer={[t.total, "", "", result.cost]}
    />
  );
}

export function LineLoads({ result: { lines, loads } }: { result: CablesResult }) {
  const rows = lines.map((line, index) => ({ ...line, ...loads[index] })).filter((line) => !line.reserve);
  return (
    <Table
      title={t.lines}
      rows={rows}
      columns={[
        { title: words.line, value: (row) => nameOf(row) },
        { title: words.length, unit: "km", value: (row) => row.length_km, decimals: 2 },
        { title: words.section, unit: "mm²", value: (row) => row.section_mm2 },
        { title: t.current, unit: "A", value: (row) => row.current_a },
        { title: t.loading, unit: "%", value: (row) => row.loading_pct },
        { title: t.loss, unit: "kWh/year", value: (row) => row.joule_loss_kwh },
      ]}
    />
  );
}
