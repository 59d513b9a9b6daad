/** The map page. */
import "ol/ol.css";
import "./kit/tokens.css";
import "./kit/controls.css";
import "./kit/dialogs.css";
import "./kit/content.css";
import "./kit/data.css";
import "./map/map.css";
import "./map/small-map.css";
import "./shell/shell.css";
import { effect } from "@preact/signals";
import { render } from "preact";
import { root } from "./atlas/site";
import { map } from "./map/map";
import { Stage } from "./map/stage";
import { quickPython } from "./python/client";
import { sharedStudy } from "./shell/address";
import { report, view } from "./shell/navigation";
import { Panel } from "./shell/panel";
import { onUndoKey } from "./shell/study-bar";
import { keepStudies } from "./study/library";

keepStudies();
root.classList.add("windatlas");
render(
  <>
    <Stage />
    <Panel />
  </>,
  root,
);
addEventListener("keydown", onUndoKey);

effect(() => {
  if (sharedStudy.value) void import("./shell/share").then(({ openShared }) => openShared());
});

const stopWaitingForReport = effect(() => {
  if (!report.value) return;
  void import("./report/page").then(({ mountReport }) => {
    stopWaitingForReport();
    mountReport();
  });
});

// Python loads once the map is drawn, so that the two do not share a slow line.
// The other steps show nothing without it.
if (view.value === "wind") map.once("rendercomplete", () => quickPython.start());
else quickPython.start();
