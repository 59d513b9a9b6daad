import { texts } from "../../kit";

/** Words that several parts of the view and its report share. */
export const words = texts({
  visibility: ["Visibility", "Visibilidad"],
  tips: ["Blade tips seen", "Puntas de pala visibles"],
  hubs: ["Hubs seen", "Bujes visibles"],
  viewpoints: ["Viewpoints", "Puntos de observación"],
  bareGround: [
    "Over bare ground on a clear day. Trees and buildings hide more.",
    "Sobre terreno desnudo y en un día claro. Los árboles y los edificios ocultan más.",
  ],
});
