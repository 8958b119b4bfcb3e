// npm run bench: time, memory, certificate size and check time, beside other tools where they are installed.
// With `textbook` first, the rest is for textbook/main.ts. Otherwise it is all for peers.ts.
import { benchPeers } from './peers.ts';
import { benchTextbook } from './textbook/main.ts';

const args = process.argv.slice(2);
const sound = args[0] === 'textbook' ? await benchTextbook(args.slice(1)) : await benchPeers(args);
process.exitCode = sound ? 0 : 1;
