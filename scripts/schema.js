import { toJsonSchema } from '@valibot/to-json-schema';
import { createJiti } from 'jiti';

/** The JSON schema for editors, derived from the schema that validates the configuration. */
export async function configurationSchema() {
  const jiti = createJiti(import.meta.url);
  const { editorSchema } = await jiti.import('../src/config/schema.ts');
  const { BUILT_IN_RULES } = await jiti.import('../rules/index.ts');
  return toJsonSchema(editorSchema(BUILT_IN_RULES), { typeMode: 'input', errorMode: 'ignore' });
}
