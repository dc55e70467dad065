import { WINDOWS_NODE } from '../../scripts/lib/wine.mjs';

// The tests stay on Linux, and start the command line with this. Wine shows Linux's root as the drive Z.
process.execPath = WINDOWS_NODE;
