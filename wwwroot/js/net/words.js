// @ts-check
// What a node means, for someone who has never seen a net.
import { exact } from "../live/numbers.js";

/**
 * @param {import("./model.js").Model} model
 * @param {import("./model.js").Node} node
 */
export function explain(model, node) {
  const [job, machine, step] = [model.lanes[node.lane]?.name, model.machines[node.machine], `step ${node.step + 1}`];
  const { owner } = node;
  /** @type {Record<string, string>} */
  const places = {
    available: `${job} has not begun`,
    waiting: owner ? `${owner} is there for ${step} of ${job}` : `${job} waits for ${step}`,
    inProcess: `${job} is on ${machine} for ${step}, which takes ${exact(node.delay)} ${model.unit}`,
    completed: `${job} is done`,
    free: `${machine} is free`,
    repair: `${machine} is under repair`,
    setup: `${machine} is being set up for another family of work`,
    onShift: `${machine} is on shift`,
    offShift: `${machine} is off for a break or a stop, and its work is paused`,
    transit: `${job} is on its way to the machine for ${step}`,
    present: `${owner} is there, and at no machine`,
    away: `${owner} is outside their hours, or absent`,
    attending: `${owner} is at ${machine}`,
    attended: `somebody is at ${machine}`,
    unattended: `nobody is at ${machine}`,
    tool: node.tokens > 1 && model.marked.has(node) ? `${node.tokens} of ${owner} are free` : `one ${owner} is free`,
    equipped: `${job} has its tools for ${step}`,
    loaded: `${machine} is at work, on one operation or several`,
  };
  /** @type {Record<string, string>} */
  const transitions = {
    start: `${job} starts ${step} on ${machine}. It needs the job waiting and the machine free`,
    end: `${job} ends ${step} and sets ${machine} free`,
    fail: `${machine} fails during ${step} of ${job}. The job goes back, and the machine goes to repair`,
    repair: `${machine} is repaired and free again`,
    failIdle: `${machine} fails while it is idle`,
    startSetup: `${machine} begins a setup. It needs only the machine free`,
    endSetup: `${machine} is set up and free again`,
    failSetup: `${machine} fails during a setup, which is then lost`,
    close: `a break or a stop begins on ${machine}`,
    open: `a break or a stop ends on ${machine}`,
    depart: `${job} leaves for the machine of ${step}, if that is at another station`,
    arrive: `${job} arrives, and can start ${step}`,
    attend: `${owner} goes to ${machine}`,
    leave: `${owner} leaves ${machine}`,
    clockIn: `${owner} comes in`,
    clockOut: `${owner} goes off, or falls sick`,
    takeTools: `${job} takes the tools for ${step}`,
    returnTools: `${job} gives back the tools for ${step} before it has ended`,
    load: `${machine} is loaded`,
    unload: `the last operation on ${machine} has ended`,
    failLoad: `${machine} fails while it is loaded`,
  };
  const meaning = (node.isPlace ? places : transitions)[node.kind] ?? [node.kind, job, machine].filter(Boolean).join(", ");
  if (!node.isPlace) return `Transition\nIt fires when ${meaning}.`;
  return model.marked.has(node) ? `Place with a token\n${meaning}.` : `Empty place\nA token here would mean that ${meaning}.`;
}
