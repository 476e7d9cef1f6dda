export const optionTasks = {};
