/** The oldest supported browsers, in words. `npm run bundle` fills it in from the browserslist. */
declare const OLDEST_BROWSERS: string;
