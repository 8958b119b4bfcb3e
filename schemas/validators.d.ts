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
  parentSchema: { properties?: object };
}
export interface Validator {
  (value: unknown): boolean;
  errors: SchemaError[];
}
export const validateProtocol: Validator;
export const validateCertificate: Validator;
