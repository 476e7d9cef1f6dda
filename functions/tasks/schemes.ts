export const schemeTasks = {};
