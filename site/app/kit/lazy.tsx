/** Code that is loaded when it is first shown, and an error boundary around it. */
import type { ComponentChildren, ComponentType } from "preact";
import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import { Button } from "./controls";
import { Note } from "./layout";
import { texts } from "./texts";

const t = texts({
  loading: ["Loading…", "Cargando…"],
  notLoaded: [
    "This part could not be loaded. Check the connection; your study is intact.",
    "No se ha podido cargar esta parte. Compruebe la conexión; su estudio está intacto.",
  ],
  reload: ["Reload the page", "Recargar la página"],
  broken: [
    "This part cannot show the study as it stands. Undo the last change, or try again.",
    "Esta parte no puede mostrar el estudio tal como está. Deshaga el último cambio o reinténtelo.",
  ],
  retry: ["Try again", "Reintentar"],
});

const loaded = new Map<string, unknown>();

export function useLoaded<T>(name: string, load: () => Promise<T>): { value?: T; failed: boolean } {
  const [outcome, setOutcome] = useState<{ name: string; failed: boolean }>();
  useEffect(() => {
    if (loaded.has(name)) return setOutcome({ name, failed: false });
    load().then(
      (value) => {
        loaded.set(name, value);
        setOutcome({ name, failed: false });
      },
      (error) => {
        console.warn(error);
        setOutcome({ name, failed: true });
      },
    );
  }, [name]);
  return { value: loaded.get(name) as T | undefined, failed: outcome?.name === name && outcome.failed };
}

/** A component whose code loads when it is first rendered, and which shows nothing until then. */
export function lazy<Props extends object>(name: string, load: () => Promise<ComponentType<Props>>) {
  return (props: Props) => {
    const { value: Component } = useLoaded(name, load);
    return Component ? <Component {...props} /> : null;
  };
}

function ErrorBoundary({ children }: { children: ComponentChildren }) {
  const [error, reset] = useErrorBoundary((caught) => console.error(caught));
  if (!error) return <>{children}</>;
  return (
    <Note tone="error">
      <p>{t.broken}</p>
      <Button onClick={reset}>{t.retry}</Button>
    </Note>
  );
}

/** Shows the component that `load` gives. `name` identifies it. */
export function Lazy({ name, load }: { name: string; load(): Promise<ComponentType> }) {
  const { value: Component, failed } = useLoaded(name, load);
  if (Component) {
    return (
      <ErrorBoundary key={name}>
        <Component />
      </ErrorBoundary>
    );
  }
  if (!failed) return <p class="waiting">{t.loading}</p>;
  return (
    <Note tone="error">
      <p>{t.notLoaded}</p>
      <Button onClick={() => location.reload()}>{t.reload}</Button>
    </Note>
  );
}
