export function assembleModels(folder: string, trained?: string): void;
