/** The farm's figures while a turbine is dragged, from a calculation that solves only what the move reaches. */
import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { type Calculation, dragged, Result, useCalc } from "../../kit";
import type { EnergyResult } from "../../python/declared";
import { Headline } from "./results";

interface Props {
  energy: Calculation<EnergyResult>;
  children: (result: EnergyResult) => ComponentChildren;
}

/** The headline follows the pointer. The whole result, and `children` with it, come when that rests. */
export function FollowingHeadline({ energy, children }: Props) {
  const following = useRef(false);
  following.current = dragged.value !== undefined || (following.current && energy.busy);
  const drag = useCalc("energy.drag", { enabled: following.current, urgent: true });
  const totals = energy.busy && !drag.errors.length ? drag.result : undefined;
  return (
    <Result of={totals ? { ...energy, stale: false, busy: drag.busy } : energy}>
      {(result) => (
        <>
          <Headline energy={{ ...result, ...totals }} />
          {children(result)}
        </>
      )}
    </Result>
  );
}
