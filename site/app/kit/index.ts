/** What a panel imports. See docs/adding-a-calculator.md. */
export { catalog } from "../atlas/catalog";
export { boundsOf } from "../atlas/layers";
export { language } from "../atlas/site";
export type { Point } from "../atlas/types";
export { corners, fromDegrees, fromMap, toDegrees, toMap } from "../map/coordinates";
export { DrawButton } from "../map/draw";
export { GridOverlay } from "../map/grid-overlay";
export { fit, map, useLayer, Z } from "../map/map";
export { dragged, useMapClick } from "../map/pointer";
export { type Shape, Shapes } from "../map/shapes";
export { height as mapHeight, place } from "../map/state";
export { COLOURS } from "../map/styles";
export { useTurbineShapes } from "../map/turbines";
export { Whereabouts } from "../map/whereabouts";
export { CalcError, call } from "../python/client";
export type { Problem, Study, Turbine } from "../python/declared";
export { type Calculation, type Job, useCalc, useJob } from "../python/hooks";
export { ReportMap } from "../report/map";
export { goTo } from "../shell/navigation";
export { announce } from "../shell/toasts";
export { isFormat1 } from "../study/fresh";
export { getIn, type Path, setIn } from "../study/paths";
export { append, edit, replaceStudy, study, valueAt } from "../study/store";
export {
  addTurbine,
  chooseNewTurbine,
  modelName,
  models,
  newTurbine,
  removeTurbines,
  selectedTurbines,
  turbinePoints,
  turbines,
} from "../study/turbines";
export { Assumptions } from "./assumptions";
export { BAD, Chart, Key, MUTED, namedBars, Picture, SERIES } from "./chart";
export { Button, Buttons, Checkbox, Dialog, Segments, Select, Slider } from "./controls";
export { EditTable } from "./edit-table";
export { Field, Fields, Form, Inputs } from "./fields";
export { download, downloadCsv, fileName, fromBase64, type Upload } from "./files";
export * as format from "./format";
export { NumberInput, TextInput } from "./inputs";
export {
  Empty,
  Facts,
  Figure,
  Figures,
  Fold,
  Hint,
  InReport,
  MethodLink,
  Note,
  Section,
  SideBySide,
} from "./layout";
export { ModelPicker } from "./model-picker";
export { NeedsTurbines } from "./needs-turbines";
export { decimalComma } from "./numbers";
export { OpenFile, PasteText, useAttempt } from "./open";
export { hasErrorAt, problemsAt } from "./problems";
export { JobButton, ProblemList, Result } from "./result";
export { Rose } from "./rose";
export { schemaAt } from "./schema";
export { type Column, Table } from "./table";
export { localised, texts } from "./texts";
export { Tornado } from "./tornado";
