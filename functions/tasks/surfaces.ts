export const surfaceTasks = {};
