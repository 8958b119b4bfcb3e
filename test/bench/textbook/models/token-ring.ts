// A ring of stations with one token. A station decides by itself to want it, and passes it on if it does not.
import { model } from 'fifocert/model';

type Phase = 'idle' | 'wanting' | 'using';

export default model<{ token: void }>('A token ring', (m) => {
  const stations = m.parameter('stations', 3);
  const station = m.family<Phase>('station', stations, (id) => (id === 0 ? 'using' : 'idle'));
  const after = (id: number) => station.at((id + 1) % stations);

  station.action('want', (phase, step) => phase === 'idle' && step.become('wanting'));
  station.action('leave', (phase, step) => phase === 'using' && step.become('idle').send(after(step.self), 'token'));
  station.on('token', (phase, step) => {
    if (phase === 'using') return;
    return phase === 'wanting' ? step.become('using') : step.send(after(step.self), 'token');
  });

  m.never('exclusion', [station, station], (a, b) => a === 'using' && b === 'using');
});
