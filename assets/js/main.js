// Starts the page once Dash has drawn it.
import { connectBoxes } from "./boxes.js";
import { connectCursor } from "./cursor.js";
import { drawn } from "./dom.js";
import { connectInterventions } from "./interventions.js";
import { connectLessons } from "./lessons.js";
import { connectPeriods } from "./periods.js";
import { connectPresets } from "./presets.js";
import { keepAddress, readLink } from "./link.js";
import { connectPortrait } from "./portrait.js";
import { connectSliders } from "./sliders.js";
import { openStage } from "./stage.js";
import { change, DEFAULTS } from "./state.js";
import { connectSwitches } from "./switches.js";

await drawn("#lab");
const opening = location.search ? await readLink(location.search.slice(1)) : DEFAULTS;
connectSliders();
connectBoxes();
connectSwitches();
openStage();
connectCursor();
connectPortrait();
connectInterventions();
connectPeriods();
connectPresets();
connectLessons();
keepAddress();
change(opening);
