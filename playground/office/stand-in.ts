/** The script that the add-in's page loads in the playground where it would load Microsoft's office.js. */
import type { HostFrame } from "./add-in";

Object.assign(window, (window.frameElement as HostFrame).officeGlobals?.(window));
