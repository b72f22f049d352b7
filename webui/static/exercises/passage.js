export { mount } from "./words.js";
