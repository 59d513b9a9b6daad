/** The report of a place. */
import { COLOURS, place, ReportMap, Shapes, texts } from "../../kit";
import { Place } from "./place";

const t = texts({ map: ["The place and its surroundings", "El lugar y su entorno"] });

export default function WindReport() {
  const point = place.value;
  if (!point) return null;
  return (
    <>
      <ReportMap title={t.map} fit={[point]} maxZoom={12} overview>
        <Shapes shapes={[{ point, marker: "pin", colour: COLOURS.red, radius: 16 }]} />
      </ReportMap>
      <Place point={point} />
    </>
  );
}
