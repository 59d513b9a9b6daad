/** The farm's geometry on the map: rows, spacing breaches and the sensitivity area. */
import { useMemo } from "preact/hooks";
import { COLOURS, dragged, format, type Shape, Shapes, texts, turbines, useCalc } from "../../kit";
import type { FarmGeometryResult } from "../../python/declared";

const t = texts({
  row: ["Ideal row", "Fila ideal"],

  needs: ["at least", "al menos"],
});

function breachShapes({ breaches }: FarmGeometryResult): Shape[] {
  return breaches.flatMap(({ first, second, distance_m, least_m }) => {
    const pair = [turbines.value[first], turbines.value[second]];
    if (!pair.every(Boolean)) return [];
    const [found, minimum] = [distance_m, least_m].map((metres) => format.quantity(metres, "m"));
    const title = `${pair[0].code} – ${pair[1].code}: ${found}, ${t.needs} ${minimum}`;
    return [
      {
        line: pair.map(({ point }) => point),
        colour: COLOURS.red,
        width: 4,
        label: `${found} < ${minimum}`,
        title,
      },
    ];
  });
}

const rowShapes = ({ ideal_rows }: FarmGeometryResult): Shape[] =>
  ideal_rows.flatMap((line, row) =>
    line.length > 1 ? [{ line, colour: COLOURS.white, dashed: true, title: `${t.row} ${row + 1}` }] : [],
  );

const areaShapes = ({ sensitivity_area }: FarmGeometryResult): Shape[] =>
  sensitivity_area.map((polygon) => ({
    polygon,
    colour: "#ffffffb0",
    casing: "none",
    width: 1,
    fill: "#ffffff2e",
  }));

export function FarmOverlay({ withArea }: { withArea: boolean }) {
  const { result, errors } = useCalc("energy.geometry", {
    enabled: turbines.value.length > 0,
    urgent: dragged.value !== undefined,
  });
  const shapes = useMemo(
    () =>
      result && !errors.length
        ? [...(withArea ? areaShapes(result) : []), ...rowShapes(result), ...breachShapes(result)]
        : [],
    [result, errors, withArea, turbines.value],
  );
  return <Shapes shapes={shapes} />;
}
