/** The printable report of a place or of the study. It takes the page's place while it is open. */
import { Credits } from "../map/credits";
import "./report.css";
import { type ComponentType, render } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { catalog } from "../atlas/catalog";
import { loadReference } from "../atlas/reference";
import { Button, Segments } from "../kit/controls";
import { date } from "../kit/format";
import { Annex, Facts, InReport, MethodLink, Note, Section } from "../kit/layout";
import { Lazy } from "../kit/lazy";
import { Waiting } from "../kit/result";
import { localised, texts } from "../kit/texts";
import { place } from "../map/state";
import { pendingCalculations } from "../python/hooks";
import { report, VIEW_TITLES } from "../shell/navigation";
import { studyTitle } from "../shell/study-title";
import { study } from "../study/store";
import { turbines } from "../study/turbines";
import { Summary } from "./summary";

const t = texts({
  back: ["Back to the map", "Volver al mapa"],
  print: ["Print or save as PDF", "Imprimir o guardar en PDF"],
  subject: ["Report on", "Informe de"],
  place: ["Place", "Lugar"],
  study: ["Study", "Estudio"],
  placeTitle: ["The wind at a place", "El viento en un lugar"],
  annex: ["Annex: the long tables", "Anexo: las tablas largas"],
  edition: ["Edition of the atlas", "Edición del atlas"],
  crs: ["Coordinate system", "Sistema de coordenadas"],
  synthetic: [
    "The wind and terrain of this atlas are synthetic. These figures show what the software does, and describe no real place.",
    "El viento y el terreno de este atlas son sintéticos. Estas cifras muestran lo que hace el programa y no describen ningún lugar real.",
  ],
  modelled: [
    "The wind of this atlas comes from a linear screening model, which overrates it in steep terrain. Measure before you invest.",
    "El viento de este atlas procede de un modelo lineal de prefactibilidad, que lo sobrestima en terreno abrupto. Mida antes de invertir.",
  ],
  trial: [
    "This atlas is a trial: its climate is from another place.",
    "Este atlas es una prueba: su clima es de otro lugar.",
  ],
  methodology: ["Methodology", "Metodología"],
  methods: ["Methods and limits", "Métodos y limitaciones"],
  limits: [
    "An atlas gives first estimates from a model. It does not replace measurements at the site.",
    "Un atlas da primeras estimaciones a partir de un modelo. No sustituye a las medidas en el emplazamiento.",
  ],
  limitsLink: ["Limits of an atlas", "Limitaciones de un atlas"],
});

type Subject = NonNullable<typeof report.value>;

async function loadSection(name: string): Promise<ComponentType> {
  const [module] = await Promise.all([import(`../panels/${name}/report.tsx`), loadReference()]);
  return module.default;
}

interface ReportStatus {
  waiting: boolean;
  /** Title and address of each method that a section links to. */
  methods: [string, string][];
}

/** What the sections have put on the page so far. They load and calculate each at its own pace. */
function useReportStatus(holder: { current: HTMLElement | null }): ReportStatus {
  const [json, setJson] = useState(JSON.stringify({ waiting: true, methods: [] }));
  useEffect(() => {
    const sections = holder.current as HTMLElement;
    const look = () => {
      const links = [...sections.querySelectorAll<HTMLAnchorElement>("a.method-link[data-title]")];
      const methods = [
        ...new Map(links.map((link) => [link.href, [link.dataset.title, link.href]])).values(),
      ];
      setJson(JSON.stringify({ waiting: sections.querySelector(".waiting, .plot:empty") !== null, methods }));
    };
    const observer = new MutationObserver(look);
    observer.observe(sections, { childList: true, subtree: true });
    look();
    return () => observer.disconnect();
  }, []);
  return JSON.parse(json);
}

function Toolbar({ subject, waiting }: { subject: Subject; waiting: boolean }) {
  const options = [
    ["place", t.place],
    ["study", t.study],
  ] as const;
  const choose = (next?: Subject) => {
    report.value = next;
  };
  return (
    <div class="report-bar">
      <Button onClick={() => choose(undefined)}>{t.back}</Button>
      {place.value && (
        <Segments label={t.subject} hideLabel value={subject} options={options} onChange={choose} />
      )}
      {waiting && <Waiting />}
      <Button kind="primary" icon="print" disabled={waiting} onClick={() => print()}>
        {t.print}
      </Button>
    </div>
  );
}

function Report({ subject }: { subject: Subject }) {
  const heading = useRef<HTMLHeadingElement>(null);
  const sections = useRef<HTMLDivElement>(null);
  const [annex, setAnnex] = useState<HTMLElement | null>(null);
  const { waiting, methods } = useReportStatus(sections);
  const title = subject === "place" ? t.placeTitle : studyTitle(study.value);
  const names = subject === "place" ? ["wind"] : Object.keys(VIEW_TITLES).filter((name) => name !== "wind");
  const busy = waiting || pendingCalculations.value > 0;
  useEffect(() => {
    const before = document.title;
    // Browsers name the PDF after the page.
    document.title = `${title} – ${localised(catalog.title)}`;
    heading.current?.focus();
    return () => {
      document.title = before;
    };
  }, [title]);
  const { synthetic, modelled } = catalog;
  const cautions = [synthetic && t.synthetic, modelled && t.modelled, modelled?.trial && t.trial].filter(
    Boolean,
  );
  const methodsUrl = new URL("methods/", document.baseURI).href;
  const facts = [
    [t.edition, `${catalog.edition} (${date(catalog.built)})`],
    [t.crs, catalog.crs.id ?? catalog.crs.proj4],
    [t.methodology, methodsUrl],
  ] as const;
  return (
    <main class="windatlas report" aria-busy={busy}>
      <Toolbar subject={subject} waiting={busy} />
      <article class="sheet">
        <header class="stack">
          <p class="atlas-name">{`${localised(catalog.title)} · ${date(new Date())}`}</p>
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
          {cautions.length > 0 && <Note tone="warning">{cautions.join(" ")}</Note>}
        </header>
        <InReport.Provider value={true}>
          <Annex.Provider value={annex ?? undefined}>
            <div ref={sections} class="stack sections">
              {subject === "study" && turbines.value.length > 0 && <Summary />}
              {names.map((name) => (
                <Lazy key={name} name={`report-${name}`} load={() => loadSection(name)} />
              ))}
            </div>
          </Annex.Provider>
        </InReport.Provider>
        <Section title={t.methods}>
          <p>
            {t.limits} <MethodLink to="limits">{t.limitsLink}</MethodLink>
          </p>
          <Facts items={facts} />
          <p class="method-links">
            {methods.map(([name, href]) => (
              <span key={href}>
                {name}:{" "}
                <a href={href}>
                  <code>{href.slice(methodsUrl.length)}</code>
                </a>
              </span>
            ))}
          </p>
          <Credits />
        </Section>
        <div class="annex">
          <Section title={t.annex}>
            <div ref={setAnnex} class="stack" />
          </Section>
        </div>
      </article>
    </main>
  );
}

function ReportIfOpen() {
  const subject = report.value;
  useEffect(() => {
    if (!subject) document.getElementById("step")?.focus();
  }, [subject]);
  return subject ? <Report key={subject} subject={subject} /> : null;
}

/** The report lives beside the site's frame, which its style sheet hides, so that it flows over pages. */
export function mountReport(): void {
  const holder = Object.assign(document.createElement("div"), { id: "report" });
  document.body.append(holder);
  render(<ReportIfOpen />, holder);
}
