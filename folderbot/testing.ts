// What tests import, as '#testing'.
export { type Answer, TestBot, type TestOptions, testBot } from './playground/simulation/testing';
