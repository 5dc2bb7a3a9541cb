// Choices made offline may have missed the reveal. Sending them finds out, and tells the member.

import { send } from "./outbox.js";

send();
