// What a function has captured. JavaScript does not tell, but V8's inspector does, without a debugger or a port.
import type { Runtime, Session } from 'node:inspector';

export interface Captured {
  /** The variables of each scope around the function, innermost first, without the global one. */
  scopes: Record<string, unknown>[];
  /** For the result of `bind`: its target, its `this` and its arguments. */
  bound: unknown[];
}

const BOX = '__fifocertBox';
const BOUND = ['[[TargetFunction]]', '[[BoundThis]]', '[[BoundArgs]]'];

type Scope = { description: string; object: Record<string, unknown> };

export class Closures {
  private readonly session: Session;
  /** The inspector knows objects by ids. They pass to and from it through this box. */
  private readonly box: { item?: unknown } = {};
  private readonly boxId: string;

  constructor() {
    this.session = new (process.getBuiltinModule('node:inspector').Session)();
    this.session.connect();
    Reflect.set(globalThis, BOX, this.box);
    this.boxId = this.post<Runtime.EvaluateReturnType>('Runtime.evaluate', { expression: BOX }).result.objectId!;
    Reflect.deleteProperty(globalThis, BOX);
  }

  of(code: object): Captured {
    this.box.item = code;
    const { objectId } = this.onBox('function () { return this.item; }');
    const request = { objectId, ownProperties: true };
    const { internalProperties = [] } = this.post<Runtime.GetPropertiesReturnType>('Runtime.getProperties', request);
    const internal = (wanted: string): unknown => this.fetch(internalProperties.find(({ name }) => name === wanted));
    const scopes = (internal('[[Scopes]]') ?? []) as Scope[];
    return {
      scopes: Array.from(scopes, ({ object }) => object).filter((object) => object !== globalThis),
      bound: BOUND.map(internal),
    };
  }

  close(): void {
    this.session.disconnect();
  }

  private fetch(property: Runtime.InternalPropertyDescriptor | undefined): unknown {
    const objectId = property?.value?.objectId;
    if (!objectId) return undefined;
    this.onBox('function (item) { this.item = item; }', [{ objectId }]);
    return this.box.item;
  }

  private onBox(functionDeclaration: string, args: Runtime.CallArgument[] = []): Runtime.RemoteObject {
    const request = { objectId: this.boxId, functionDeclaration, arguments: args };
    return this.post<Runtime.CallFunctionOnReturnType>('Runtime.callFunctionOn', request).result;
  }

  /** A session on its own thread answers before `post` returns. */
  private post<Result>(method: string, request: object): Result {
    let answer: { error: Error | null; result: unknown } | undefined;
    this.session.post(method, request, (error, result) => void (answer = { error, result }));
    if (!answer || answer.error) throw answer?.error ?? new Error(`the inspector does not answer ${method}`);
    return answer.result as Result;
  }
}
