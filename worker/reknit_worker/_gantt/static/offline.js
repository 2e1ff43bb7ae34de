// The page as a file, with its one chart.

import { part } from "./dom.js";
import { indexChart } from "./plan/model.js";
import { change } from "./store.js";
import { entitle, startViewer } from "./viewer.js";

const embedded = indexChart(JSON.parse(part("data").textContent));
startViewer();
entitle(embedded.id);
change({ stored: embedded });
