/** A farm to start from, on a windy spot of what the map shows. */

import { call, format, fromMap, map, newTurbine } from "../../kit";
import { clickedSurface } from "../../study/turbines";
import { currentRows, setRows, showRows, turbineAt } from "./editing";

export async function addExample(): Promise<void> {
  // The example stands on land if it can, so a click on the sea must not give it an offshore model.
  clickedSurface.value = "land";
  const [west, south, east, north] = map.getView().calculateExtent();
  const args = { view: [...fromMap([west, south]), ...fromMap([east, north])], ...newTurbine.value };
  const found = await call("energy.example", { args });
  const rows = found.rows.map((row) => row.map((point) => turbineAt(format.roundedPoint(point))));
  setRows([...currentRows(), ...rows]);
  showRows(rows);
}
