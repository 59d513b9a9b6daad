/** The Wind step: the wind at the clicked place. */
import { place } from "../../kit";
import { Exports } from "../export";
import { Place } from "./place";
import { Welcome } from "./welcome";

export default function WindPanel() {
  return place.value ? (
    <Place point={place.value}>
      <Exports point={place.value} />
    </Place>
  ) : (
    <Welcome />
  );
}
