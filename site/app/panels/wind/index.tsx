/** The Wind step: the wind at the clicked place. */
import { place } from "../../kit";
import { Place } from "./place";
import { Welcome } from "./welcome";

export default function WindPanel() {
  return place.value ? <Place point={place.value} /> : <Welcome />;
}
