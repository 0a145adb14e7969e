// The map of next year's lines.
import { frameExtent } from '../map/home.js';
import { mapOf } from '../map/map-figure.js';
import { flightTheme, lengthText } from '../themes/flight.js';
import { backdrop, transectTheme } from '../themes/ground.js';

figure('flight', 'map-flight', 'flight_plan, flight_plan_line', () => {
  const [plan] = data.flight;
  if (!plan) return null;
  const note = `Why this many: ${plan.basis.replace(/\.$/, '')}.`;
  return {
    title: `The lines to fly in ${plan.year}`,
    reading: `${plan.sample_size} of ${count(plan.frame_size, 'transect')}, by the ${designName(plan.design).toLowerCase()} design. `
      + 'The command adspipe plan writes them for the aircraft.',
    ...mapOf([...backdrop(), transectTheme(), flightTheme({ isSubject: true })], { home: frameExtent, note }),
    numbers: () => ({
      columns: ['Line', 'Transect', 'Length'],
      rows: plan.lines.map(([transect, km], index) => [index + 1, transect, lengthText(1000 * km)]),
    }),
  };
});
