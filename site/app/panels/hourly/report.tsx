/** The report's section on the output by the hour, wherever there is a wind series. */
import { Hint, Inputs, Result, Section, SideBySide, turbines, useCalc, valueAt } from "../../kit";
import { hasSeries } from "./published";
import { Balance, Day, Duration, Headline, Months, Years } from "./results";
import { words } from "./words";

const BATTERY = ["hourly", "battery"];

export default function HourlyReport() {
  const enabled = turbines.value.some(({ point }) => hasSeries(point));
  const hourly = useCalc("hourly", { enabled });
  if (!enabled) return null;
  return (
    <Section title={words.title} method="hourly">
      <Result of={hourly}>
        {(result) => (
          <>
            <Headline hourly={result} />
            {result.readings.map((reading) => (
              <Hint key={reading}>{reading}</Hint>
            ))}
            <Inputs path={["hourly"]} keys={["export_limit_kw"]} />
            {valueAt(BATTERY) !== undefined && <Inputs path={BATTERY} />}
            <Balance hourly={result} />
            <Months hourly={result} />
            <Day hourly={result} />
            <SideBySide>
              <Years hourly={result} />
              <Duration hourly={result} />
            </SideBySide>
          </>
        )}
      </Result>
    </Section>
  );
}
