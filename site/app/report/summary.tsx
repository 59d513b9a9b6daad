/** The report's first page, for a reader who knows nothing of wind energy. */
import type { ComponentChildren } from "preact";
import { catalog } from "../atlas/catalog";
import { AssumptionList } from "../kit/assumptions";
import { dataGapsTitle, isDataGap } from "../kit/data-gaps";
import * as format from "../kit/format";
import { Icon } from "../kit/icons";
import { Figure, Figures, Hint, Note, Section } from "../kit/layout";
import { Result } from "../kit/result";
import { texts } from "../kit/texts";
import type { EnergyResult, FinanceResult } from "../python/declared";
import { useCalc } from "../python/hooks";
import { isFormat1 } from "../study/fresh";
import { study } from "../study/store";
import { modelName, turbines } from "../study/turbines";
import { ReportMap } from "./map";

const t = texts({
  map: ["The wind farm and its surroundings", "El parque eólico y su entorno"],
  farm: [
    (count: string, models: string, power: string) => `Turbines: ${count} (${models}), with ${power} in all.`,
    (count: string, models: string, power: string) =>
      `Aerogeneradores: ${count} (${models}), con ${power} en total.`,
  ],
  p50: ["Expected energy (P50)", "Energía esperada (P50)"],
  p90: ["Cautious energy (P90)", "Estimación prudente (P90)"],
  yearly: ["A year, after all losses", "Al año, tras todas las pérdidas"],
  likely: ["Reached nine times in ten", "Se alcanza nueve de cada diez veces"],
  capex: ["Investment", "Inversión"],
  paid: [
    (year: string) => `Paid back, with interest, in year ${year}`,
    (year: string) => `Se recupera, con intereses, en el año ${year}`,
  ],
  never: ["Not paid back with interest", "No se recupera con intereses"],
  irr: ["Yearly return (IRR)", "Rentabilidad anual (TIR)"],
  npv: [(npv: string) => `Net present value ${npv}`, (npv: string) => `Valor actual neto: ${npv}`],
  limits: ["Does it keep the limits?", "¿Cumple los límites?"],
  noise: ["Noise", "Ruido"],
  shadow: ["Shadow flicker", "Parpadeo de sombras"],
  siting: ["Siting", "Ubicación"],
  sited: [
    "No turbine breaks one of the atlas's rules for land, or stands too near another.",
    "Ningún aerogenerador incumple las restricciones territoriales del atlas ni está demasiado cerca de otro.",
  ],
  noRules: [
    "This study uses no map of protected or built-up land.",
    "Este estudio no usa ningún mapa de suelo protegido o urbano.",
  ],
  passes: ["passes", "cumple"],
  fails: ["fails", "no cumple"],
  unchecked: ["not checked", "sin comprobar"],
  assumptions: ["The three assumptions that matter most", "Las tres hipótesis que más pesan"],
});

const SITING_CODES = ["siting_rule_broken", "rotors_overlap", "rotor_in_ground"];

/** `passes` is undefined where there was nothing to check. */
function Limit({ name, passes, children }: { name: string; passes?: boolean; children: ComponentChildren }) {
  const state = passes === undefined ? "unchecked" : passes ? "passes" : "fails";
  return (
    <p class={`limit ${state}`}>
      <Icon name={({ unchecked: "info", passes: "check", fails: "warning" } as const)[state]} />
      <span>
        <b>{`${name}: ${t[state]}.`}</b> {children}
      </span>
    </p>
  );
}

function Headline({ finance }: { finance: FinanceResult }) {
  const { uncertainty, payback_year } = finance;
  return (
    <Figures>
      <Figure label={t.p50} {...format.scaledEnergy(uncertainty.exceedance_kwh.P50)} note={t.yearly} />
      <Figure label={t.p90} {...format.scaledEnergy(uncertainty.exceedance_kwh.P90)} note={t.likely} />
      <Figure
        label={t.capex}
        {...format.scaledMoney(finance.capex)}
        note={payback_year === null ? t.never : t.paid(format.number(payback_year))}
      />
      <Figure
        label={t.irr}
        value={format.number(finance.irr_pct, 1)}
        unit="%"
        tone={finance.npv < 0 ? "bad" : "good"}
        note={t.npv(format.shortMoney(finance.npv))}
      />
    </Figures>
  );
}

function Siting({ energy }: { energy: EnergyResult }) {
  const broken = energy.notices.filter(({ code }) => SITING_CODES.includes(code));
  const hasRules = catalog.exclusions.length > 0 && (study.value.surroundings ?? !isFormat1(study.value));
  return (
    <Limit name={t.siting} passes={broken.length || hasRules ? !broken.length : undefined}>
      {broken[0]?.text ?? (hasRules ? t.sited : t.noRules)}
    </Limit>
  );
}

export function Summary() {
  const [energy, finance, noise] = [useCalc("energy"), useCalc("finance"), useCalc("noise")];
  const flicker = useCalc("flicker");
  const models = [...new Set(turbines.value.map(({ model_id }) => modelName(model_id)))].join(", ");
  const gaps = [...finance.warnings, ...noise.warnings].filter(isDataGap);
  // What the energy warns of is in its own section; these are about the money.
  const cautions = finance.warnings.filter(
    ({ text }) => !energy.warnings.some((other) => other.text === text),
  );
  return (
    <div class="stack summary">
      <Result of={energy} quiet>
        {(result) => (
          <p>{t.farm(format.number(result.turbines.length), models, format.power(result.rated_power_kw))}</p>
        )}
      </Result>
      <div class="overview">
        <ReportMap title={t.map} maxZoom={12.5} overview />
        <Result of={finance} quiet>
          {(result) => <Headline finance={result} />}
        </Result>
      </div>
      {energy.current && cautions.length > 0 && <Note tone="warning">{cautions[0].text}</Note>}
      <Section title={t.limits}>
        <Result of={noise} quiet>
          {({ limits_checked, complies, verdict }) => (
            <Limit name={t.noise} passes={limits_checked ? complies : undefined}>
              {verdict}
            </Limit>
          )}
        </Result>
        <Result of={flicker} quiet>
          {({ receivers, complies, verdict }) => (
            <Limit name={t.shadow} passes={receivers.length ? complies : undefined}>
              {verdict}
            </Limit>
          )}
        </Result>
        <Result of={energy} quiet>
          {(result) => <Siting energy={result} />}
        </Result>
      </Section>
      <Section title={t.assumptions}>
        <AssumptionList of="finance" count={3} />
        {gaps.length > 0 && <Hint>{`${dataGapsTitle(gaps)}.`}</Hint>}
      </Section>
    </div>
  );
}
