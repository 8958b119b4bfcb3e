// Types of validators.js, which the build compiles from the two schemas with ajv.
export interface SchemaError {
  instancePath: string;
  keyword: string;
  message: string;
  data: unknown;
  params: {
    additionalProperty?: string;
    allowedValues?: string[];
    allowedValue?: string;
    missingProperty?: string;
    type?: string | string[];
    limit?: number;
  };
  /** A schema's `$comment` is what to say when it fails. */
  parentSchema: { properties?: object; $comment?: string };
}
export interface Validator {
  (value: unknown): boolean;
  errors: SchemaError[];
}
export const validateProtocol: Validator;
export const validateCertificate: Validator;
