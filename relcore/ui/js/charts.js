// The part of plotly.js (MIT) that draws on x and y axes. This bundle is loaded once per page.

export { default as Plotly } from "plotly.js-cartesian-dist-min";
