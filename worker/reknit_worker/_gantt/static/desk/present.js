// When "now" is for a planner's event.

const LONGEST_SILENCE_SECONDS = 14 * 86400;

// The real time, for a plan that is under way. One of the past or the future, as in a trial, keeps its own `now`.
/** @param {Model} model */
export function presentOf({ now, activities, unitSeconds, clock }) {
  const wall = clock.wallTime();
  return wall !== null &&
    wall > now &&
    (wall - now) * unitSeconds < LONGEST_SILENCE_SECONDS &&
    activities.some(({ place }) => place?.end > wall)
    ? wall
    : now;
}
