/** The oldest supported browsers, in words. `npm run bundle` fills it in from the browserslist. */
declare const OLDEST_BROWSERS: string;

/** The widths in rem that `@container pane` rules ask about. `npm run bundle` fills them in. */
declare const PANE_WIDTHS: number[];

declare module "core-js/*";
declare module "wicg-inert";
