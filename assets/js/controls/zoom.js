// Looking closer at a plot.

export function connectZoom() {}
