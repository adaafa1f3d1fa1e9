// The parts of AG Grid Community (MIT) that are used. This bundle is loaded once per page.

import {
  CellStyleModule,
  ClientSideRowModelModule,
  ModuleRegistry,
  RenderApiModule,
  RowApiModule,
  RowSelectionModule,
  ScrollApiModule,
  TextEditorModule,
  TooltipModule,
  themeBalham,
} from "ag-grid-community";

ModuleRegistry.registerModules([
  CellStyleModule,
  ClientSideRowModelModule,
  RenderApiModule,
  RowApiModule,
  RowSelectionModule,
  ScrollApiModule,
  TextEditorModule,
  TooltipModule,
]);

export { createGrid } from "ag-grid-community";

export const theme = themeBalham.withParams({
  accentColor: "var(--blue)",
  backgroundColor: "var(--paper)",
  browserColorScheme: "inherit",
  borderColor: "var(--rule)",
  cellHorizontalPadding: 6,
  columnBorder: { color: "var(--faint)" },
  fontFamily: "inherit",
  fontSize: 12.5,
  foregroundColor: "var(--ink)",
  headerBackgroundColor: "var(--wash)",
  headerTextColor: "var(--ink)",
  oddRowBackgroundColor: "transparent",
  rowHeight: 24,
});
