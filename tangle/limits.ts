export const MIB = 1024 * 1024;

export const MAX_DOCUMENT_SIZE = 128 * MIB;
export const MAX_OUTPUT_SIZE = 256 * MIB;
/** How deep references may nest below a root. */
export const MAX_DEPTH = 1000;
/**
 * What following a reference counts towards the output limit. It stands for the markers that the
 * reference brings, and it bounds the work on a doubling chain of chunks that hold no text.
 */
export const REFERENCE_COST = 32;
