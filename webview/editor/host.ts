import type { EditorEvent, EditorRequests } from '../../src/protocol';
import { Host } from '../shared/host';

export const host = new Host<EditorRequests, EditorEvent>();
