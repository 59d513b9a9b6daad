export async function afterVisit(): Promise<void> {}
