export const chainTasks = {};
