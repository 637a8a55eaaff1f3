// What is needed only once a file has turned out to be wrong. explainer.ts requires it then, so a healthy bot never does.
export { convertForeignCommand, rewriteFunction } from './foreign-command';
export { unknownKey } from './foreign-keys';
export { rewriteListener } from './foreign-listener';
export { explainFailure } from './load-errors';
export { earlierGuardKeys } from './lost-guards';
