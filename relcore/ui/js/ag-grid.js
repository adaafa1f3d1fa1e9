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
  accentColor: "#0072B2",
  borderColor: "#d5dae0",
  cellHorizontalPadding: 6,
  columnBorder: { color: "#e8ebef" },
  fontFamily: "inherit",
  fontSize: 12.5,
  headerBackgroundColor: "#f3f5f7",
  headerTextColor: "#1f2933",
  oddRowBackgroundColor: "transparent",
  rowHeight: 24,
});
