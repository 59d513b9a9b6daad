/** The farm's figures while a turbine is dragged, from a calculation that solves only what the move reaches. */
import { effect, untracked } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Calculation, dragged, Result, turbines } from "../../kit";
import { quickPython, requestOf } from "../../python/client";
import type { EnergyResult, EnergyTotals } from "../../python/declared";
import { currentMethod } from "./names";
import { Headline } from "./results";

/** Python keeps the flow of no larger farm. */
const MAX_TURBINES = 300;

interface Following {
  totals?: EnergyTotals;
  busy: boolean;
}

/** Asks as soon as the study changes, where `useCalc` would wait until the whole panel is rendered. */
function useDraggedTotals(isSettled: boolean): Following | undefined {
  const [following, setFollowing] = useState<Following>();
  useEffect(() => {
    let last = "";
    return effect(() => {
      const [before, request] = [last, requestOf("energy.drag", {})];
      last = request;
      const follows = () =>
        dragged.value && currentMethod() !== "canary" && turbines.value.length <= MAX_TURBINES;
      if (request === before) return;
      if (!untracked(follows)) return setFollowing(undefined);
      const unwanted = new AbortController();
      setFollowing((earlier) => ({ ...earlier, busy: true }));
      quickPython.ask<EnergyTotals>(request, unwanted.signal, undefined, true).then(
        (totals) => setFollowing((now) => now && { totals, busy: unwanted.signal.aborted }),
        // The whole calculation says what is wrong.
        () => unwanted.signal.aborted || setFollowing(undefined),
      );
      return () => unwanted.abort();
    });
  }, []);
  useEffect(() => {
    if (isSettled) setFollowing(undefined);
  }, [isSettled]);
  return isSettled ? undefined : following;
}

interface Props {
  energy: Calculation<EnergyResult>;
  children: (result: EnergyResult) => ComponentChildren;
}

/** The headline follows the pointer. The whole result, and `children` with it, come when that rests. */
export function FollowingHeadline({ energy, children }: Props) {
  const following = useDraggedTotals(!energy.busy);
  return (
    <Result of={following?.totals ? { ...energy, stale: false, busy: following.busy } : energy}>
      {(result) => (
        <>
          <Headline energy={{ ...result, ...following?.totals }} />
          {children(result)}
        </>
      )}
    </Result>
  );
}
