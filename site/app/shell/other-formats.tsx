/** Downloads of the open study for other programs. */
import { useState } from "preact/hooks";
import { Button, Buttons } from "../kit/controls";
import { download, fileName } from "../kit/files";
import { Hint } from "../kit/layout";
import { useAttempt } from "../kit/open";
import { ProblemList } from "../kit/result";
import { texts } from "../kit/texts";
import { call } from "../python/client";
import type { Problem } from "../python/declared";
import { study } from "../study/store";

const t = texts({
  about: [
    "KML is for Google Earth and GeoJSON for a GIS: they hold what is on the map. windIO is for wake programs such as PyWake: it holds the turbines, the site and the wind.",
    "KML sirve para Google Earth y GeoJSON para un SIG: guardan lo que hay en el mapa. windIO sirve para programas de estelas como PyWake: guarda los aerogeneradores, el emplazamiento y el viento.",
  ],
});

const FORMATS = [
  { kind: "kml", title: "KML", suffix: "kml", type: "application/vnd.google-earth.kml+xml" },
  { kind: "geojson", title: "GeoJSON", suffix: "geojson", type: "application/geo+json" },
  { kind: "windio", title: "windIO", suffix: "windio.yaml", type: "application/yaml" },
];

export function OtherFormats() {
  const { attempt, status } = useAttempt();
  const [warnings, setWarnings] = useState<Problem[]>([]);
  const save = async ({ kind, suffix, type }: (typeof FORMATS)[number]) => {
    const { text, notices } = await call("exchange.write", { args: { kind } });
    download(fileName(String(study.value.name || "study"), suffix), text, type);
    setWarnings(notices);
  };
  return (
    <>
      <Hint>{t.about}</Hint>
      <Buttons>
        {FORMATS.map((format) => (
          <Button key={format.kind} icon="download" onClick={() => attempt(() => save(format))}>
            {format.title}
          </Button>
        ))}
        {status}
      </Buttons>
      <ProblemList problems={warnings} tone="warning" />
    </>
  );
}
