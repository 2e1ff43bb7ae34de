// The served page, which follows the service and can change the plan.

import { actionsOn, actionsOnVersion } from "./desk/buttons.js";
import { startDispatch } from "./desk/dispatch.js";
import { startFollowing } from "./desk/following.js";
import { startForm } from "./desk/form.js";
import { startHeader } from "./desk/header.js";
import { startHistory } from "./desk/history.js";
import { Mover } from "./desk/moving.js";
import { startAddress } from "./desk/navigation.js";
import { startNotices } from "./desk/notices.js";
import { startProposalPanel } from "./desk/proposal-panel.js";
import { startSignIn } from "./desk/sign-in.js";
import { startViewer, view } from "./viewer.js";

for (const served of document.querySelectorAll(".served")) served.removeAttribute("hidden");
startNotices();
startViewer({ mover: new Mover(view), actionsOn, actionsOnVersion });
startHeader();
startSignIn();
startHistory();
startProposalPanel();
startForm();
startDispatch();
startAddress();
startFollowing();
